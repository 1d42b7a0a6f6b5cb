<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.refrain</groupId>
    <artifactId>refrain</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>refrain-packaging</artifactId>
  <packaging>pom</packaging>
  <description>The Maven steps of scripts/package; no part of the ordinary build</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <configuration>
          <artifactItems>
            <artifactItem>
              <groupId>info.picocli</groupId>
              <artifactId>picocli-codegen</artifactId>
              <version>${picocli.version}</version>
            </artifactItem>
          </artifactItems>
          <outputDirectory>${project.build.directory}/tools</outputDirectory>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.vafer</groupId>
        <artifactId>jdeb</artifactId>
        <version>1.15</version>
        <configuration>
          <deb>${project.basedir}/../dist/refrain_${project.version}_all.deb</deb>
          <controlDir>${project.basedir}/debian</controlDir>
          <skipPOMs>false</skipPOMs>
          <attach>false</attach>
          <dataSet>
            <data>
              <type>archive</type>
              <src>${project.build.directory}/root.tar</src>
            </data>
          </dataSet>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
