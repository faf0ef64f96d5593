package dev.islet.image;

import dev.islet.app.start.ProcessCommand;
import dev.islet.archive.ArtifactFile;
import dev.islet.script.ShellScript;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The command of a site's image: the base's nginx or Caddy, with settings that it writes at its start, since they hold the port. */
final class SiteServer {
    static final List<String> PROGRAMS = List.of("nginx", "caddy");

    /** A missing file of these kinds is an error, and no page of the app. */
    private static final String ASSET = "\\.(m?js|css|map|wasm|png|jpe?g|gif|svg|webp|avif|ico|woff2?)$";

    private static final String NGINX = """
            daemon off; pid /tmp/nginx.pid; error_log stderr; events {}
            http {
              include /etc/nginx/mime.types; default_type application/octet-stream;
              access_log off; server_tokens off; absolute_redirect off; sendfile on;
              gzip on; gzip_proxied any; gzip_vary on; gzip_types text/css text/javascript application/javascript application/json image/svg+xml;
              client_body_temp_path /tmp/body; proxy_temp_path /tmp/proxy; fastcgi_temp_path /tmp/fastcgi; uwsgi_temp_path /tmp/uwsgi; scgi_temp_path /tmp/scgi;
              server {
                listen %%s; root /app; %3$s
                location ~ \\.mjs$ { types { text/javascript mjs; } }
                location ~ "%1$s" { }
                location / { add_header Cache-Control no-cache; try_files $uri $uri/index.html $uri.html %2$s; }
              }
            }
            """;

    private static final String CADDY = """
            {
              admin off
            }
            :%%s {
              root * /app
              encode gzip
              @page not path_regexp %1$s
              header @page Cache-Control no-cache
              handle @page {
                try_files {path} {path}/index.html {path}.html %2$s
              }
              file_server
              handle_errors {
                rewrite * /404.html
                file_server
              }
            }
            """;

    private SiteServer() {}

    static List<String> command(String program, List<ArtifactFile> site) {
        Set<String> paths = site.stream().map(ArtifactFile::path).collect(Collectors.toSet());
        Optional<String> fallback = fallbackOf(paths);
        boolean nginx = program.equals("nginx");
        String settings = nginx
                ? NGINX.formatted(
                        ASSET, fallback.orElse("=404"), paths.contains("404.html") ? "error_page 404 /404.html;" : "")
                : CADDY.formatted(ASSET, fallback.orElse(""));
        String server = nginx
                ? "exec nginx -e stderr -c /tmp/site.conf"
                : "XDG_DATA_HOME=/tmp XDG_CONFIG_HOME=/tmp exec caddy run --adapter caddyfile --config /tmp/site.conf";
        return List.of(
                ProcessCommand.SHELL,
                "-c",
                "printf " + ShellScript.quote(settings.replace("\\", "\\\\")) + " \"$PORT\" > /tmp/site.conf && "
                        + server);
    }

    /** The page for a path that is no file; empty for a site of many pages, where that is an error. */
    private static Optional<String> fallbackOf(Set<String> paths) {
        long pages = paths.stream().filter(path -> path.endsWith(".html")).count();
        boolean manyPages = paths.stream().anyMatch(path -> path.endsWith("/index.html"))
                || (paths.contains("404.html") && pages > 2);
        return Stream.of("200.html", "__spa-fallback.html", "index.csr.html")
                .filter(paths::contains)
                .findFirst()
                .or(() -> Optional.of("index.html").filter(any -> !manyPages))
                .map(page -> "/" + page);
    }
}
