package org.refrain.appliance.check;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import org.refrain.appliance.bypass.Bypass;
import org.refrain.appliance.linux.Libpcap;
import org.refrain.appliance.linux.ProcessStatus;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.Units;
import org.refrain.compressor.search.SampleIndex;

/** Whether this process has the rights, the libraries and the memory to be a box. */
public final class MachineChecks {
    private static final long NET_ADMIN = 1 << 12;
    private static final long NET_RAW = 1 << 13;
    private static final long RUNTIME_BYTES = 200L << 20;

    private static final String AS_ROOT = "run it as root (sudo), or as the refrain@ service";

    private MachineChecks() {}

    public static Finding privileges() {
        long lacking = ~ProcessStatus.capabilities() & (NET_RAW | NET_ADMIN);
        if (lacking == 0) {
            return Finding.ok("this process has the privileges CAP_NET_RAW and CAP_NET_ADMIN");
        }
        String names = lacking == NET_RAW
                ? "CAP_NET_RAW"
                : lacking == NET_ADMIN ? "CAP_NET_ADMIN" : "CAP_NET_RAW and CAP_NET_ADMIN";
        return Finding.problem("this process lacks the privilege " + names, AS_ROOT);
    }

    static Finding tapPrivileges() {
        return (ProcessStatus.capabilities() & NET_ADMIN) != 0
                ? Finding.ok("this process has the privilege CAP_NET_ADMIN")
                : Finding.problem("this process lacks the privilege CAP_NET_ADMIN", AS_ROOT);
    }

    static Finding libpcap() {
        return Libpcap.tryLoad() ? Finding.ok("libpcap is installed") : Finding.problem(Libpcap.MISSING, Libpcap.CURE);
    }

    static Finding bypassTools() {
        return Bypass.isAvailable()
                ? Finding.ok("tc is installed, for the bypass after a kill")
                : Finding.warning("the bypass after a kill needs tc, which is not installed", "install iproute2");
    }

    /** A stored dictionary is paged in and out by the kernel, so only its index must fit. */
    public static Finding memory(Role role, Scheme scheme, long dictionaryBytes, boolean stored) {
        long dictionaries = stored ? 0 : Dictionary.footprint(dictionaryBytes) * role.dictionaries();
        long index = role.compresses() && scheme != Scheme.PACKET ? SampleIndex.footprint(dictionaryBytes) : 0;
        long needed = dictionaries + index + RUNTIME_BYTES;
        long total = ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getTotalMemorySize();
        String fact = "with --dictionary " + Units.formatBytes(dictionaryBytes) + " the daemon needs "
                + Units.formatBytes(needed) + " of memory, of " + Units.formatBytes(total);
        String cure = "choose a smaller size at both ends" + (stored ? "" : ", or keep it on disk with --state-dir");
        if (needed > total) {
            return Finding.problem(fact, cure);
        }
        return needed > total * 0.8 ? Finding.warning(fact, cure) : Finding.ok(fact);
    }
}
