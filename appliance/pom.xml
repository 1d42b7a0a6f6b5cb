<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.refrain</groupId>
    <artifactId>refrain</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>refrain-appliance</artifactId>
  <description>The daemon on Linux</description>

  <dependencies>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-node</artifactId>
    </dependency>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-service</artifactId>
    </dependency>
    <dependency>
      <groupId>org.pcap4j</groupId>
      <artifactId>pcap4j-core</artifactId>
    </dependency>
    <!-- Only pcap4j logs through SLF4J, and nothing that an operator needs. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.refrain</groupId>
      <artifactId>refrain-common</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
