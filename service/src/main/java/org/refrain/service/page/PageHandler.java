package org.refrain.service.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.refrain.service.usage.Usage;

/** Serves the page in one answer, with its style and script inside, since each further request costs a round trip. */
public final class PageHandler implements HttpHandler {
    /** The script sends this header, and gets only the part that changes. */
    private static final String REFRESH = "Refrain-Refresh";

    private final String style = resource("page.css");
    private final String script = resource("page.js");
    private final String template = resource("page.html");
    private final StatusPage page;
    private final Supplier<Usage> usage;
    private final LongSupplier clockNs;

    public PageHandler(StatusPage page, Supplier<Usage> usage, LongSupplier clockNs) {
        this.page = page;
        this.usage = usage;
        this.clockNs = clockNs;
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (!exchange.getRequestMethod().equals("GET")
                    && !exchange.getRequestMethod().equals("HEAD")) {
                exchange.getResponseHeaders().set("Allow", "GET, HEAD");
                send(exchange, 405, "This page is read-only.");
                return;
            }
            Optional<StatusPage.View> view = "/".equals(exchange.getRequestURI().getPath())
                    ? page.view(spoke(exchange.getRequestURI().getRawQuery()), usage.get(), clockNs.getAsLong())
                    : Optional.empty();
            if (view.isEmpty()) {
                send(exchange, 404, "There is no such page or spoke.");
            } else if (exchange.getRequestHeaders().containsKey(REFRESH)) {
                send(exchange, 200, view.get().body().toString());
            } else {
                send(
                        exchange,
                        200,
                        template.formatted(
                                Html.of("%s", view.get().title()),
                                style,
                                view.get().body(),
                                script));
            }
        }
    }

    /** The server has already refused a query with a broken escape. */
    private static @Nullable String spoke(@Nullable String query) {
        return Stream.of(Objects.requireNonNullElse(query, "").split("&", -1))
                .filter(field -> field.startsWith("spoke="))
                .map(field -> URLDecoder.decode(field.substring("spoke=".length()), UTF_8))
                .findFirst()
                .orElse(null);
    }

    private void send(HttpExchange exchange, int status, String html) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", "text/html; charset=utf-8");
        headers.set("Cache-Control", "no-store");
        headers.set(
                "Content-Security-Policy",
                "default-src 'none'; connect-src 'self'; img-src data:; style-src " + hash(style) + "; script-src "
                        + hash(script));
        byte[] bytes = html.getBytes(UTF_8);
        if (String.valueOf(exchange.getRequestHeaders().get("Accept-Encoding")).contains("gzip")) {
            headers.set("Content-Encoding", "gzip");
            bytes = gzip(bytes);
        }
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(status, -1);
        } else {
            exchange.sendResponseHeaders(status, bytes.length);
            exchange.getResponseBody().write(bytes);
        }
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    private static String hash(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(PageHandler.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
