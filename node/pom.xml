<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.refrain</groupId>
    <artifactId>refrain</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>refrain-node</artifactId>
  <description>A box's parts, put together for one peer</description>

  <dependencies>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-common</artifactId>
    </dependency>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-compressor</artifactId>
    </dependency>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-decompressor</artifactId>
    </dependency>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-link</artifactId>
    </dependency>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-common</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-sim</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
