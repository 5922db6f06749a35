<#-- One line for each library, which dev.sediment.licenses.Library reads. -->
<#list dependencyMap as entry>
<#assign library = entry.getKey()>
${library.groupId}|${library.artifactId}|${library.version}|${entry.getValue()?join("|")}
</#list>
