package org.refrain.appliance.bypass;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.refrain.appliance.linux.Coalescing;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.netlink.Redirect;
import org.refrain.common.Failure;

/**
 * A cable made of two tc filters, each of which redirects all that arrives on one port out of the other. Unlike a
 * kernel bridge it learns nothing and holds nothing back, not even spanning tree or LACP. Both changes are idempotent,
 * and start no process: a Java that has been upgraded while it runs cannot.
 */
public record Bypass(String lan, String wan) {
    /** Whether it can be turned on even after a kill, when {@link BypassScript} must do it. */
    public static boolean isAvailable() {
        return BypassScript.canRun();
    }

    /** What an operator types to end it. */
    public String offCommand() {
        return "refrain bypass off --lan " + lan + " --wan " + wan;
    }

    public boolean isOn() {
        return redirects(lan, wan) || redirects(wan, lan);
    }

    public void turnOn() {
        Device lanPort = device(lan);
        Device wanPort = device(wan);
        try {
            connect(lanPort, wanPort);
            connect(wanPort, lanPort);
        } catch (IOException e) {
            throw new Failure(
                    "cannot turn the bypass on (" + e.getMessage() + ")",
                    "it needs the kernel modules sch_ingress, cls_u32 and act_mirred");
        }
    }

    /** Stops the kernel's forwarding, runs {@code takeOver} at once, and then does the slower tidying. */
    public void turnOff(Runnable takeOver) {
        try {
            List<Redirect> removed = new ArrayList<>();
            for (String port : List.of(lan, wan)) {
                Redirect redirect = Device.find(port).map(Redirect::new).orElse(null);
                if (redirect != null && redirect.exists()) {
                    redirect.remove();
                    removed.add(redirect);
                }
            }
            takeOver.run();
            for (Redirect redirect : removed) {
                redirect.port().setFlags(Device.PROMISCUOUS, false);
                redirect.removeIdleQdisc();
            }
        } catch (IOException e) {
            throw new Failure("cannot turn the bypass off (" + e.getMessage() + ")", "run it again, as root");
        }
    }

    private static void connect(Device from, Device to) throws IOException {
        stopMerging(from);
        from.setFlags(Device.UP | Device.PROMISCUOUS, true);
        new Redirect(from).leadTo(to);
    }

    /** A frame that LRO has merged cannot be cut into the frames that were sent. */
    private static void stopMerging(Device port) {
        for (Coalescing offload : Coalescing.values()) {
            try {
                if (offload.isOn(port)) {
                    offload.set(port, false);
                }
            } catch (IOException refused) {
                // Some drivers refuse, and the site is better off with merged frames than with none.
            }
        }
    }

    private static boolean redirects(String from, String to) {
        Optional<Device> source = Device.find(from);
        Optional<Device> target = Device.find(to);
        try {
            return source.isPresent() && target.isPresent() && new Redirect(source.get()).leadsTo(target.get());
        } catch (IOException noTrafficControl) {
            return false;
        }
    }

    private static Device device(String port) {
        return Device.find(port)
                .orElseThrow(() -> new Failure(
                        "cannot turn the bypass on (" + port + " is gone)", "run 'refrain bypass on' when it is back"));
    }
}
