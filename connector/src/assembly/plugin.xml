<?xml version="1.0" encoding="UTF-8"?>
<!-- The plugin in the usual Connect layout: one folder with manifest.json, lib/, etc/ and doc/. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>plugin</id>
  <baseDirectory>${project.artifactId}-${project.version}</baseDirectory>

  <!-- Every mode is stated, so that none depends on the umask of the build. -->
  <files>
    <file>
      <source>src/assembly/manifest.json</source>
      <filtered>true</filtered>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>../LICENSE</source>
      <outputDirectory>doc</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>../NOTICE</source>
      <outputDirectory>doc</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>${project.build.directory}/third-party/THIRD-PARTY-LICENSES.txt</source>
      <outputDirectory>doc</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>../config</directory>
      <outputDirectory>etc</outputDirectory>
      <includes>
        <include>*-sink.json</include>
      </includes>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <!-- A worker provides these, and never loads them from a plugin. -->
      <excludes>
        <exclude>org.slf4j:*</exclude>
      </excludes>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </dependencySet>
  </dependencySets>
</assembly>
