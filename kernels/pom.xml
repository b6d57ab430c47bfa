<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.chipstream</groupId>
    <artifactId>chipstream</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>chipstream-kernels</artifactId>
  <description>The hot loops, each as plain Java and on the Vector API.</description>

  <properties>
    <!-- javac always warns of an incubator module, so warnings cannot be errors here. -->
    <javac.warnings>-Xlint:-options</javac.warnings>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>--add-modules=jdk.incubator.vector</arg>
          </compilerArgs>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
