package org.refrain.node;

import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;

/**
 * Which addresses may belong to a device between the boxes, such as a modem, which only unchanged frames can reach. The
 * peer claims the addresses on its LAN; any other that speaks on the WAN is in between. An unchanged frame reaches the far
 * LAN as well, so a mistake in that direction costs only savings.
 */
final class Neighbours {
    static final long CLAIM_LIFETIME_NS = 3600 * Moment.SECOND;

    private static final int CAPACITY = 4096;
    private static final long HEARD_LIFETIME_NS = 600 * Moment.SECOND;
    /** An address that first spoke behind the peer this much later than here may be a far host's forgery of the modem's. */
    private static final long CLAIM_DELAY_NS = 5 * Moment.SECOND;

    private static final int SHORT_FRAME_BYTES = 128;
    private static final long SHORT_TRIAL_NS = Moment.SECOND;
    private static final long LONG_TRIAL_NS = 10 * Moment.SECOND;
    private static final int FRAMES_BEFORE_LONG_TRIAL = 8;

    private final AddressTable heard;
    private final AddressTable claimed;
    /** Destinations that are neither, with when a frame last went to each unchanged. */
    private final AddressTable tried;

    private int framesSinceTrial;

    Neighbours(long salt) {
        heard = new AddressTable(CAPACITY, HEARD_LIFETIME_NS, salt);
        claimed = new AddressTable(CAPACITY, CLAIM_LIFETIME_NS, salt);
        tried = new AddressTable(CAPACITY / 4, LONG_TRIAL_NS, salt);
    }

    /** Takes the source of a frame that arrived on the WAN outside the protocol. */
    void onHeard(long address, long nowNs) {
        heard.note(address, nowNs);
    }

    void onClaimed(Claims.Claim claim, long nowNs) {
        claimed.backdate(claimed.note(claim.address(), nowNs), claim.spokeNs());
    }

    /**
     * Whether a frame for one address must cross unchanged. To an address that was never heard from, one does now and
     * then, so that a device in between gets the chance to answer.
     *
     * @param mayTry whether this frame could serve for that
     */
    boolean needsPlain(Frame frame, boolean mayTry, long nowNs) {
        long address = Ethernet.destination(frame);
        int heardSlot = heard.find(address, nowNs);
        int claimedSlot = claimed.find(address, nowNs);
        if (heardSlot != AddressTable.ABSENT) {
            // Otherwise a far host could push the modem out with forged addresses, and then claim it.
            heard.protect(heardSlot, nowNs);
        }
        if (claimedSlot == AddressTable.ABSENT) {
            return heardSlot != AddressTable.ABSENT || isTrial(address, frame.length(), mayTry, nowNs);
        }
        // Otherwise a far host could push the claim out with forged addresses, and send this traffic round the link.
        claimed.protect(claimedSlot, nowNs);
        return heardSlot != AddressTable.ABSENT
                && claimed.firstNs(claimedSlot) - heard.firstNs(heardSlot) > CLAIM_DELAY_NS
                && nowNs - claimed.firstNs(claimedSlot) < HEARD_LIFETIME_NS;
    }

    private boolean isTrial(long address, int length, boolean mayTry, long nowNs) {
        int slot = tried.find(address, nowNs);
        framesSinceTrial = Math.min(framesSinceTrial + 1, FRAMES_BEFORE_LONG_TRIAL);
        // A long frame that crosses unchanged is not stored, so those are tried more sparingly.
        boolean due = length <= SHORT_FRAME_BYTES
                ? slot == AddressTable.ABSENT || nowNs - tried.lastNs(slot) >= SHORT_TRIAL_NS
                : slot == AddressTable.ABSENT && framesSinceTrial == FRAMES_BEFORE_LONG_TRIAL;
        if (due && mayTry) {
            tried.note(address, nowNs);
            framesSinceTrial = 0;
        }
        return due && mayTry;
    }
}
