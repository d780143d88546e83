<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>demo</groupId>
    <artifactId>modules</artifactId>
    <version>1.0</version>
  </parent>
  <artifactId>controllers</artifactId>

  <properties>
    <polyinv.spec>polyinv.yaml</polyinv.spec>
    <polyinv.excludes>demo.Stage#drift</polyinv.excludes>
  </properties>

  <dependencies>
    <dependency>
      <groupId>demo</groupId>
      <artifactId>gains</artifactId>
      <version>1.0</version>
    </dependency>
  </dependencies>
</project>
