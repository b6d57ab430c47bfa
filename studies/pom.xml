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
  <artifactId>chipstream-studies</artifactId>
  <description>A run's levels and error rates, sweeps and coverage, as tables and pages.</description>

  <dependencies>
    <dependency>
      <groupId>io.chipstream</groupId>
      <artifactId>chipstream-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.spullara.mustache.java</groupId>
      <artifactId>compiler</artifactId>
    </dependency>
  </dependencies>
</project>
