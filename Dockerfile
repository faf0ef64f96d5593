FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY .mvn .mvn
COPY pom.xml openapi.yaml ./
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 mvn -B -q -Dmaven.test.skip=true package

# Islet installs each repository's own Node and package manager with this image's npm.
FROM node:22-bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        bubblewrap ca-certificates curl g++ git make openjdk-17-jre-headless postgresql python3 redis-server tini \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home islet \
    && install -d -o islet -g islet /var/lib/islet
COPY --from=build /source/target/islet.jar /opt/islet/islet.jar

USER 10001
WORKDIR /home/islet
# Java takes the encoding of file names from the locale.
ENV LANG=C.UTF-8
# Any address but loopback is shared mode, which needs tokens and an allow-list: mount them in /etc/islet.
ENV ISLET_DATA_DIR=/var/lib/islet \
    SERVER_ADDRESS=0.0.0.0 \
    SPRING_CONFIG_ADDITIONAL_LOCATION=optional:file:/etc/islet/
VOLUME /var/lib/islet
EXPOSE 8080
HEALTHCHECK --start-period=60s CMD ["curl", "-fsS", "http://127.0.0.1:8080/actuator/health/readiness"]
# Half of the memory is left for builds.
ENTRYPOINT ["tini", "--", "java", "-XX:MaxRAMPercentage=50", "-jar", "/opt/islet/islet.jar"]
CMD ["serve"]
