package org.refrain.appliance.machine;

import com.sun.jna.Platform;
import java.util.List;
import org.refrain.common.Failure;

/** The processors on which Linux has the constants and the 64-bit structures that this module spells out. */
public final class Architecture {
    /** By JNA's names. MIPS, SPARC, Alpha and PA-RISC number their errors, socket types and flags differently. */
    private static final List<String> SUPPORTED =
            List.of("x86-64", "aarch64", "riscv64", "loongarch64", "ppc64le", "s390x");

    private Architecture() {}

    /** Loads no native code, which an unknown machine may lack. */
    public static void requireSupported() {
        if (!Platform.isLinux() || !Platform.is64Bit() || !SUPPORTED.contains(Platform.ARCH)) {
            throw new Failure(
                    "this command does not run on " + System.getProperty("os.name") + " for " + Platform.ARCH,
                    "it needs 64-bit Linux and a 64-bit Java, on one of " + String.join(", ", SUPPORTED));
        }
    }
}
