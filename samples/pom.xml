<?xml version="1.0" encoding="UTF-8"?>
<!-- What the three larger samples share. samples/maven is a build to copy. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>samples</artifactId>
  <version>1.0</version>
  <packaging>pom</packaging>

  <modules>
    <module>collections</module>
    <module>web</module>
    <module>xpath</module>
  </modules>

  <properties>
    <graft.version>0.1.0</graft.version>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>graft</groupId>
      <artifactId>graft-runtime</artifactId>
      <version>${graft.version}</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>graft</groupId>
        <artifactId>graft-maven-plugin</artifactId>
        <version>${graft.version}</version>
        <executions>
          <execution>
            <goals>
              <goal>translate</goal>
              <goal>translate-tests</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
        <configuration>
          <compilerArgs>
            <arg>-Xlint:all</arg>
            <arg>-Werror</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
      </plugin>
    </plugins>
  </build>
</project>
