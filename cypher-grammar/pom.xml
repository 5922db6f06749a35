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

  <artifactId>sediment-cypher-grammar</artifactId>
  <name>Sediment openCypher grammar</name>
  <description>
    Neo4j's openCypher parser and its ANTLR runtime, moved into a package of Sediment's. That parser needs
    ANTLR 4.13 and TinkerPop's needs 4.9, and the two cannot share a class path. It has no API.
  </description>

  <properties>
    <sediment.module>dev.sediment.cypher.grammar</sediment.module>
  </properties>

  <!-- Both are optional, so that no other module gets the originals. -->
  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>cypher-v5-antlr-parser</artifactId>
      <version>5.26.30</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.antlr</groupId>
      <artifactId>antlr4-runtime</artifactId>
      <version>4.13.2</version>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <!-- The jar is made in the compile phase, so that "mvn compile" and "mvn test" find it too. -->
  <build>
    <resources>
      <!-- ANTLR's own jar has no licence text. -->
      <resource>
        <directory>../licenses/src/main/resources/dev/sediment/licenses/texts</directory>
        <includes>
          <include>antlr.txt</include>
        </includes>
        <targetPath>META-INF/licenses</targetPath>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>license-maven-plugin</artifactId>
      </plugin>
      <!-- There are no sources, and the compiler would replace the module's jar with its folder of classes. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <phase>none</phase>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>default-jar</id>
            <phase>compile</phase>
            <configuration>
              <forceCreation>true</forceCreation>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.1</version>
        <executions>
          <execution>
            <phase>compile</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <artifactSet>
                <includes>
                  <include>org.neo4j:*</include>
                  <include>org.antlr:*</include>
                </includes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>org.neo4j:cypher-v5-antlr-parser</artifact>
                  <includes>
                    <include>org/**</include>
                    <include>META-INF/*.txt</include>
                  </includes>
                </filter>
                <filter>
                  <artifact>org.neo4j:cypher-antlr-common</artifact>
                  <includes>
                    <include>org/**</include>
                  </includes>
                </filter>
                <filter>
                  <artifact>org.antlr:*</artifact>
                  <includes>
                    <include>org/**</include>
                  </includes>
                </filter>
              </filters>
              <relocations>
                <relocation>
                  <pattern>org.neo4j.cypher.internal.parser</pattern>
                  <shadedPattern>dev.sediment.shaded.cypher</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.antlr.v4.runtime</pattern>
                  <shadedPattern>dev.sediment.shaded.antlr</shadedPattern>
                </relocation>
              </relocations>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
