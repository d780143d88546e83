<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.polyinv</groupId>
    <artifactId>polyinv-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>polyinv-analyzer</artifactId>
  <description>The pipeline as one API, the reports and the command line.</description>

  <dependencies>
    <dependency>
      <groupId>dev.polyinv</groupId>
      <artifactId>polyinv-model</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.polyinv</groupId>
      <artifactId>polyinv-checker</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.polyinv</groupId>
      <artifactId>polyinv-sos-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.polyinv</groupId>
      <artifactId>polyinv-frontend-soot</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.polyinv</groupId>
      <artifactId>polyinv-testprograms</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
