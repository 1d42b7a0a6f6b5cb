package org.refrain.common.settings;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Failure;

/**
 * How one box appears on the WAN.
 *
 * @param address the MAC address that its control frames come from, in the low 48 bits
 * @param mtu the WAN port's MTU
 */
public record LinkSettings(
        Role role,
        int etherType,
        long address,
        int mtu,
        @Nullable SharedKey key) {
    /** IPv6's own minimum, and room for any control frame. */
    public static final int MIN_MTU = 1280;

    public static final int DEFAULT_ETHER_TYPE = 0x88B5;

    private static final Set<Integer> TAKEN_ETHER_TYPES = Set.of(
            0x0800, 0x0806, 0x8100, 0x86DD, 0x8808, 0x8809, 0x8847, 0x8848, 0x8863, 0x8864, 0x888E, 0x88A8, 0x88CC,
            0x88E5, 0x9100);

    public LinkSettings {
        requireFree(etherType);
        if (mtu < MIN_MTU) {
            throw new Failure("the WAN port's MTU of " + mtu + " is too small", "raise it to " + MIN_MTU + " or more");
        }
    }

    /** Refuses a value that is no EtherType, or that ordinary traffic uses. */
    public static void requireFree(int etherType) {
        if (etherType < 0x0600 || etherType > 0xFFFF || TAKEN_ETHER_TYPES.contains(etherType)) {
            throw Failure.usage(
                    String.format("--ethertype 0x%04X is not free for Refrain's frames", etherType),
                    "use 0x88B5, 0x88B6 or another unassigned value from 0x0600 to 0xFFFF");
        }
    }
}
