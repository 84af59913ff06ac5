<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>example</groupId>
    <artifactId>sums</artifactId>
    <version>1.0</version>
  </parent>

  <artifactId>settings</artifactId>

  <build>
    <plugins>
      <plugin>
        <groupId>graft</groupId>
        <artifactId>graft-maven-plugin</artifactId>
        <configuration>
          <plain>
            <path>src/main/java/shop/legacy</path>
            <path>src/main/java/old</path>
          </plain>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <release>11</release>
          <encoding>ISO-8859-1</encoding>
          <excludes>
            <exclude>old/**</exclude>
          </excludes>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
