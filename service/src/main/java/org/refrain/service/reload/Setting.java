package org.refrain.service.reload;

/**
 * The value of one option.
 *
 * @param text as its user wrote it; empty for a default
 * @param meaning equal for texts that mean the same, such as 20mbit and 20 Mbps
 */
public record Setting(String text, String meaning, Source source) {
    public enum Source {
        DEFAULT,
        FILE,
        FLAG
    }

    String shown() {
        return source == Source.DEFAULT ? "the default" : "'" + text + "'";
    }
}
