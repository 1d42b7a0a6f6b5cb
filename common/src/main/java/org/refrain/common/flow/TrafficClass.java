package org.refrain.common.flow;

/** What a frame's marks ask of a queue. */
public enum TrafficClass {
    /** Voice, its signalling, and network control. */
    URGENT,
    NORMAL;

    private static final int CS5 = 40;
    private static final int VOICE_ADMIT = 44;
    private static final int EF = 46;
    private static final int CS6 = 48;
    private static final int CS7 = 56;
    private static final int VOICE_PRIORITY = 5;

    static TrafficClass ofDscp(int dscp) {
        return switch (dscp) {
            case CS5, VOICE_ADMIT, EF, CS6, CS7 -> URGENT;
            default -> NORMAL;
        };
    }

    /** From the three bits of 802.1p, or of an MPLS label. */
    static TrafficClass ofPriority(int priority) {
        return priority >= VOICE_PRIORITY ? URGENT : NORMAL;
    }
}
