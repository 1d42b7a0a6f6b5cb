package org.refrain.endhost.proxy;

import java.util.function.Consumer;

/** Where the proxy's log lines go. They come from any thread, and a warning comes each time that its cause does. */
public record ProxyLog(Consumer<String> events, Consumer<String> warnings) {}
