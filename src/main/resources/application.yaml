islet:
  data-dir: ${user.home}/.islet

server:
  address: 127.0.0.1
  shutdown: graceful
  tomcat:
    threads:
      min-spare: 4
    max-keep-alive-requests: -1
    accept-count: 512

spring:
  application:
    name: islet
  main:
    banner-mode: "off"
  autoconfigure:
    exclude:
      - org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration
      - org.springframework.boot.flyway.autoconfigure.FlywayAutoConfiguration
      - org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration
  servlet:
    multipart:
      enabled: false
  mvc:
    async:
      # Each wait has a limit of its own.
      request-timeout: -1
    formcontent:
      filter:
        enabled: false
    servlet:
      load-on-startup: 1
    publish-request-handled-events: false

management:
  endpoints:
    web:
      exposure:
        include: health,prometheus
      discovery:
        enabled: false
  endpoint:
    health:
      show-components: always
      probes:
        enabled: true
      group:
        readiness:
          include: readinessState,database,storage
  health:
    diskspace:
      enabled: false
    ssl:
      enabled: false

logging:
  pattern:
    correlation: "%replace([job %X{job}] ){'\\[job \\] ', ''}"
  level:
    root: warn
    dev.islet: info
    # They would print credentials.
    org.apache.hc.client5.http.wire: "off"
    org.apache.hc.client5.http.headers: "off"
    org.springframework.web.servlet.PageNotFound: error
    # Islet reports a failed transaction itself, in one line.
    org.springframework.transaction.support.TransactionTemplate: "off"
