package org.refrain.service.talkers;

/**
 * One of the busiest hosts or ports.
 *
 * @param name an IP address, or a port such as tcp/443
 * @param bytes on the LAN side, both ways together; never more than the truth
 */
public record Talker(Kind kind, String name, long bytes) {
    public enum Kind {
        LOCAL_HOST("Hosts here"),
        REMOTE_HOST("Hosts beyond the link"),
        PORT("Ports");

        private final String heading;

        Kind(String heading) {
            this.heading = heading;
        }

        public String heading() {
            return heading;
        }
    }
}
