package org.refrain.appliance.bypass;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.refrain.appliance.linux.Device;
import org.refrain.common.Failure;

/**
 * A cable made of two tc filters, each of which redirects all that arrives on one port out of the other. Unlike a
 * kernel bridge it learns nothing and holds nothing back, not even spanning tree or LACP. Both changes are idempotent.
 */
public record Bypass(String lan, String wan) {
    /** Our EtherType in decimal: the priority that tells our filters from any others. */
    private static final String OURS = " ingress pref 34997";

    public static boolean isAvailable() {
        return Tc.isInstalled();
    }

    /** What an operator types to end it. */
    public String offCommand() {
        return "refrain bypass off --lan " + lan + " --wan " + wan;
    }

    public boolean isOn() {
        return redirects(lan, wan) || redirects(wan, lan);
    }

    public void turnOn() {
        try {
            connect(lan, wan);
            connect(wan, lan);
        } catch (IOException e) {
            throw new Failure(
                    "cannot turn the bypass on (" + e.getMessage() + ")",
                    "it needs iproute2, and the kernel modules sch_ingress, cls_u32 and act_mirred");
        }
    }

    /** Stops the kernel's forwarding, runs {@code takeOver} at once, and then does the slower tidying. */
    public void turnOff(Runnable takeOver) {
        List<String> ports =
                Stream.of(lan, wan).filter(port -> !filter(port).isEmpty()).toList();
        try {
            for (String port : ports) {
                Tc.run("filter del dev " + port + OURS);
            }
            takeOver.run();
            for (String port : ports) {
                tidy(port);
            }
        } catch (IOException e) {
            throw new Failure("cannot turn the bypass off (" + e.getMessage() + ")", "run it again, as root");
        }
    }

    private static void connect(String from, String to) throws IOException {
        device(from).setFlags(Device.UP | Device.PROMISCUOUS, true);
        if (redirects(from, to)) {
            return;
        }
        if (ingressQueue(from).isEmpty()) {
            Tc.run("qdisc add dev " + from + " ingress");
        } else if (!filter(from).isEmpty()) {
            // It leads to a port that has since been removed.
            Tc.run("filter del dev " + from + OURS);
        }
        Tc.run(addFilter(from, to));
    }

    static String addFilter(String from, String to) {
        return "filter add dev " + from + OURS + " protocol all u32 match u32 0 0 action mirred egress redirect dev "
                + to;
    }

    private static void tidy(String port) throws IOException {
        device(port).setFlags(Device.PROMISCUOUS, false);
        if (ingressQueue(port).startsWith("qdisc ingress")
                && Tc.run("filter show dev " + port + " ingress").isBlank()) {
            Tc.run("qdisc del dev " + port + " ingress");
        }
    }

    private static boolean redirects(String from, String to) {
        return filter(from).contains("Redirect to device " + to + ")");
    }

    /** Empty too when the port or tc is missing. */
    private static String filter(String port) {
        try {
            return Tc.run("filter show dev " + port + OURS).strip();
        } catch (IOException absent) {
            return "";
        }
    }

    private static String ingressQueue(String port) throws IOException {
        return Tc.run("qdisc show dev " + port + " ingress").strip();
    }

    private static Device device(String port) throws IOException {
        return Device.find(port).orElseThrow(() -> new IOException(port + " is gone"));
    }
}
