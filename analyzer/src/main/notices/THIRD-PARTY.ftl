polyinv is under the Apache License 2.0, in META-INF/LICENSE. This jar also carries the libraries below, unchanged.
Maven Central has the sources of each, under the same coordinates.

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.name!library.artifactId} (${library.groupId}:${library.artifactId}:${library.version})
<#if library.url??>
    ${library.url}
</#if>
<#list entry.getValue() as licence>
    ${licence}
</#list>
</#list>

Soot and Heros are under the LGPL 2.1, in META-INF/LGPL-2.1.txt. To run polyinv with a version of your own, put that
first on the classpath:

    java -cp soot.jar:polyinv.jar dev.polyinv.analyzer.cli.Main

The folder org/bytedeco/openblas holds native libraries, which the pom of org.bytedeco:openblas doesn't list:

    OpenBLAS, with LAPACK     BSD 3-Clause; https://github.com/OpenMathLib/OpenBLAS
    libgcc, libgfortran       GPL 3.0, in META-INF/GPL-3.0.txt, with the GCC Runtime Library Exception; https://gcc.gnu.org
    libquadmath               LGPL 2.1; https://gcc.gnu.org

The licences and notices that the libraries' own jars hold are kept in META-INF.
