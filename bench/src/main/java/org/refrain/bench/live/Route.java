package org.refrain.bench.live;

import org.refrain.lab.EmulatedLink;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;

/** A line over an emulated link, set up so that one download tells TCP nothing about the next. */
record Route(Line line, EmulatedLink link) {
    static Route in(Lab lab) {
        Line line = Line.sites(lab);
        line.server().run("sysctl -qw net.ipv4.tcp_no_metrics_save=1");
        // Spares the hosts ARP, whose loss would stall either contender for a second.
        line.server().introduce(line.client(), Line.CLIENT);
        line.client().introduce(line.server(), Line.SERVER);
        return new Route(line, new EmulatedLink(line));
    }

    /** A route's congestion control applies to each new socket that uses it, whatever the machine's default is. */
    void use(String congestionControl) {
        line.server().ip("route replace " + Line.CLIENT + " dev eth congctl " + congestionControl);
    }
}
