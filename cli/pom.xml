<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.sediment</groupId>
    <artifactId>sediment-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sediment-cli</artifactId>
  <name>Sediment cli</name>
  <description>The command line and the demo stack.</description>

  <dependencies>
    <dependency>
      <groupId>dev.sediment</groupId>
      <artifactId>sediment-storage</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.sediment</groupId>
      <artifactId>sediment-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.sediment</groupId>
      <artifactId>sediment-query</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.sediment</groupId>
      <artifactId>sediment-s3</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.sediment</groupId>
      <artifactId>sediment-connector</artifactId>
    </dependency>
  </dependencies>
</project>
