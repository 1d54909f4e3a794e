<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.trawl</groupId>
    <artifactId>trawl-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>trawl-datasets</artifactId>
  <description>Seeded generators of the benchmark workloads.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>
</project>
