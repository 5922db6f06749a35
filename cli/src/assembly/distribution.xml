<?xml version="1.0" encoding="UTF-8"?>
<!-- All that the command line needs, the demo included. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>distribution</id>
  <baseDirectory>sediment-${project.version}</baseDirectory>

  <fileSets>
    <fileSet>
      <directory>src/main/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>../kafka-runtime/target/lib</directory>
      <outputDirectory>kafka</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>../connector/target/plugin</directory>
      <outputDirectory>plugin</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>../config</directory>
      <outputDirectory>config</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>../docs</directory>
      <outputDirectory>docs</outputDirectory>
    </fileSet>
  </fileSets>

  <files>
    <file>
      <source>../LICENSE</source>
    </file>
    <file>
      <source>../NOTICE</source>
    </file>
  </files>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <excludes>
        <exclude>dev.sediment:sediment-kafka-runtime</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
