<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.refrain</groupId>
    <artifactId>refrain</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>refrain-endhost</artifactId>
  <description>The TCP proxy and file packing</description>

  <properties>
    <!-- Each of Netty's writes and closes returns a future, but their failures are handled in the pipeline. -->
    <errorprone.module.flags>-Xep:FutureReturnValueIgnored:OFF</errorprone.module.flags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-compressor</artifactId>
    </dependency>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-service</artifactId>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-handler</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tukaani</groupId>
      <artifactId>xz</artifactId>
    </dependency>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-lab</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-common</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
