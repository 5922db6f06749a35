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

  <artifactId>sediment-cypher</artifactId>
  <name>Sediment openCypher</name>
  <description>A read-only subset of openCypher, on one snapshot.</description>

  <properties>
    <sediment.module>dev.sediment.cypher</sediment.module>
  </properties>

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
      <artifactId>sediment-limits</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.sediment</groupId>
      <artifactId>sediment-cypher-grammar</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.cucumber</groupId>
      <artifactId>gherkin</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.cucumber</groupId>
      <artifactId>messages</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
