# A Connect worker with Sediment's and Debezium's plugins, and the command line beside it.
FROM maven:3.9.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn --batch-mode --no-transfer-progress -Dquick -Dmaven.test.skip \
      --projects cli --also-make package \
 && mvn --batch-mode --no-transfer-progress --non-recursive dependency:unpack \
      -Dartifact=io.debezium:debezium-connector-postgres:3.7.1.Final:tar.gz:plugin \
      -DoutputDirectory=/out/plugins \
 && mv cli/target/home/sediment-* /out/sediment \
 && mv /out/sediment/plugin/* /out/plugins/ \
 && cp -r docker /out/sediment/ \
 && cat config/connect-distributed.properties docker/worker.properties \
      > /out/sediment/worker.properties

FROM eclipse-temurin:17.0.15_6-jre-noble
RUN apt-get update \
 && apt-get install --yes --no-install-recommends curl jq \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --system sediment \
 && install -d -o sediment /var/lib/sediment
COPY --from=build /out/plugins /opt/connect/plugins
COPY --from=build /out/sediment /opt/sediment
ENV PATH=/opt/sediment/bin:$PATH
WORKDIR /opt/sediment
USER sediment
EXPOSE 8083 8484
CMD ["java", "-Xmx1g", "-cp", "kafka/*", "org.apache.kafka.connect.cli.ConnectDistributed", "worker.properties"]
