package org.refrain.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Headless Chromium, which can reach files and loopback only. */
public final class Browser {
    private Browser() {}

    /** Opens a page whose script replaces its body with a URI-encoded JSON list of what it measured. */
    public static List<JsonObject> measure(Path folder, String url, String... options) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Needs.program("chromium"),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--no-proxy-server",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--allow-file-access-from-files",
                "--user-data-dir=" + folder.resolve("profile"),
                "--dump-dom",
                url));
        command.addAll(List.of(options));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        String body = Invocation.of(folder, command).result().replaceAll("<[^>]*>", "");
        return JsonParser.parseString(URLDecoder.decode(body, StandardCharsets.UTF_8))
                .getAsJsonArray()
                .asList()
                .stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
    }
}
