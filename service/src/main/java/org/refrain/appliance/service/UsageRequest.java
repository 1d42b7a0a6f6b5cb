package org.refrain.appliance.service;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.refrain.common.Internal;

/**
 * The control socket's request for the usage record.
 *
 * @param billingDay or 0 for the daemon's own
 * @param spoke or empty for every peer
 */
@Internal
public record UsageRequest(int billingDay, String spoke) {
    private static final Pattern LINE = Pattern.compile("usage ([12]?\\d|3[01])(?: (.+))?");

    static Optional<UsageRequest> parse(String line) {
        Matcher matcher = LINE.matcher(line);
        return matcher.matches()
                ? Optional.of(new UsageRequest(
                        Integer.parseInt(matcher.group(1)), matcher.group(2) == null ? "" : matcher.group(2)))
                : Optional.empty();
    }

    String line() {
        return "usage " + billingDay + " " + spoke;
    }
}
