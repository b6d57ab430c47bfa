# Flink with Chipstream's cluster jar, settings and examples. Build it from the top folder:
#
#   docker build -f deploy/Dockerfile -t chipstream .

FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
# The distribution archive has no sources, and brings the jar ready built.
RUN --mount=type=cache,target=/root/.m2 \
    if [ -f pom.xml ]; then \
      mvn -B -q -Dquick -Pdist -Dmaven.test.skip -pl jobs -am package \
      && cp jobs/target/chipstream-cluster.jar .; \
    fi

FROM flink:2.2.1-java17
USER root
# A new volume takes its owner from the folder that it is mounted on.
RUN install -d -o flink -g flink /state
COPY --chown=flink:flink deploy/flink/config.yaml /opt/flink/conf/config.yaml
COPY deploy/flink/quiet.properties /opt/chipstream/
RUN cat /opt/chipstream/quiet.properties >> /opt/flink/conf/log4j-console.properties
COPY --from=build /src/chipstream-cluster.jar /opt/chipstream/
COPY examples /opt/chipstream/examples
USER flink
