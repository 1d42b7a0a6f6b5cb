package org.refrain.common.stats;

/** Every figure kept for one direction of a link. The names, in lower case, are JSON fields and metric names. */
public enum Counter {
    FRAMES_IN(Kind.TOTAL, "Frames taken in, not counting control frames"),
    BYTES_IN(Kind.TOTAL, "Bytes of those frames, padded to Ethernet's minimum"),
    FRAMES_OUT(Kind.TOTAL, "Frames sent on, not counting control frames"),
    BYTES_OUT(Kind.TOTAL, "Bytes of those frames, padded to Ethernet's minimum"),
    FRAMES_ENCODED(Kind.TOTAL, "Frames that crossed the WAN in encoded form"),
    CONTROL_BYTES_SENT(Kind.TOTAL, "Bytes of control frames sent for this direction, repairs included"),
    CONTROL_BYTES_RECEIVED(Kind.TOTAL, "Bytes of control frames received for this direction, repairs included"),
    SAVED_WHOLE_BYTES(Kind.TOTAL, "Bytes saved by repeats of whole payloads"),
    SAVED_PARTIAL_BYTES(Kind.TOTAL, "Bytes saved by repeats of parts of payloads"),
    SAVED_COMPRESSION_BYTES(Kind.TOTAL, "Bytes saved by compression"),
    SAVED_HEADER_BYTES(Kind.TOTAL, "Bytes saved by header compression"),
    LINK_OVERHEAD_BYTES(Kind.TOTAL, "Bytes that protocol 2 added around frames: its own headers, checks and padding"),
    PAYLOADS(Kind.TOTAL, "Frames with a payload that the dictionary may hold"),
    HITS(Kind.TOTAL, "Payloads that crossed with a reference to the dictionary"),
    INCOMPRESSIBLE_BYTES(Kind.TOTAL, "Bytes of new payloads that looked encrypted or already compressed"),
    CIPHERTEXT_BYTES(Kind.TOTAL, "Bytes of TLS, QUIC, SSH, ESP and WireGuard, which cannot repeat and are not stored"),
    EXCLUDED_FRAMES(Kind.TOTAL, "Frames that matched --exclude"),
    EVICTIONS(Kind.TOTAL, "Payloads that left the dictionary to make room"),
    REJECTS(Kind.TOTAL, "Requests for a payload that the decompressor lacked"),
    REPAIRS(Kind.TOTAL, "Payloads sent again after a reject"),
    DATAGRAMS(Kind.TOTAL, "Datagrams of protocol 2 that are known to have arrived or to be lost"),
    DATAGRAMS_LOST(Kind.TOTAL, "Those of them that the WAN lost, before any repair"),
    SEGMENTS(Kind.TOTAL, "Datagrams' worth of frames that arrived or were given up"),
    SEGMENTS_LOST(Kind.TOTAL, "Those of them that were given up: the loss after repair"),
    LOSS_REPAIR_BYTES(Kind.TOTAL, "Bytes of retransmissions and repair datagrams; they count as control bytes too"),
    FRAMES_HELD(Kind.TOTAL, "Frames that waited for a repair, or behind one that did"),
    CHECK_FAILURES(Kind.TOTAL, "Decoded frames that failed their check, and were treated as misses"),
    COLLISIONS(Kind.TOTAL, "Fingerprints found to name two different payloads"),
    RESETS(Kind.TOTAL, "Times that the dictionary was emptied for a new session"),
    MODELS(Kind.TOTAL, "Shared zstd dictionaries taken into use"),
    DATAGRAMS_REFUSED(Kind.TOTAL, "Datagrams on a tunnel's UDP port that were not the peer's, or were replays"),
    FRAMES_REPAIRED(Kind.TOTAL, "Frames whose checksum or segmentation was finished in software"),
    PCAP_FRAMES(Kind.TOTAL, "Frames read through pcap4j, which serves a port until its neighbour offloads"),

    DICTIONARY_CAPACITY_BYTES(Kind.GAUGE, "Size of the dictionary"),
    DICTIONARY_USED_BYTES(Kind.GAUGE, "Bytes of the dictionary in use"),
    DICTIONARY_ENTRIES(Kind.GAUGE, "Payloads in the dictionary"),
    ROUND_TRIP_MICROS(Kind.GAUGE, "Smoothed round trip to the peer"),
    PROTOCOL(Kind.GAUGE, "The protocol in use: 1 or 2, or 0 while frames pass unchanged"),
    RATE_BITS_PER_SECOND(
            Kind.GAUGE, "The rate that the sending end keeps to, found or given; 0 while there is no limit"),
    LOSS_PPM(Kind.GAUGE, "Recent loss before repair, in millionths"),
    RESIDUAL_LOSS_PPM(Kind.GAUGE, "Recent loss after repair, in millionths"),
    PATH_BYTES(Kind.GAUGE, "The longest datagram that is known to reach the peer"),
    CAUTIOUS(Kind.GAUGE, "1 while only confirmed payloads are referred to, after a loss or a crash"),
    EFFORT_REDUCTION(Kind.GAUGE, "0 at full effort; 1 or 2 while the search is cut back for lack of CPU"),
    QUEUED_FRAMES(Kind.GAUGE, "Frames waiting for --wan-rate or for a repair"),

    DROP_KERNEL(Kind.DROP, "The capture buffer was full"),
    DROP_SEND_QUEUE(Kind.DROP, "The outgoing port's queue was full"),
    DROP_PORT_DOWN(Kind.DROP, "The outgoing port was down"),
    DROP_TOO_LONG(Kind.DROP, "Longer than a port's MTU"),
    DROP_OFFLOAD(Kind.DROP, "Its sender left work to a NIC that cannot be done here"),
    DROP_PACING(Kind.DROP, "Dropped before encoding, so that senders slow down to the line's rate"),
    DROP_OWN_ETHERTYPE(Kind.DROP, "Arrived on the LAN port with Refrain's EtherType"),
    DROP_LOOP(Kind.DROP, "A control frame of this box, or its tunnel's datagram, came back to it"),
    DROP_MALFORMED(Kind.DROP, "A frame with Refrain's EtherType was cut, damaged or of an unknown version"),
    DROP_UNAUTHENTIC(Kind.DROP, "A frame with Refrain's EtherType did not carry this link's key"),
    DROP_STALE(Kind.DROP, "A replayed control frame, or a frame of another session"),
    DROP_UNRECOVERED(Kind.DROP, "An encoded frame could not be decoded, and no repair came in time"),
    DROP_LATE(Kind.DROP, "A repaired call packet or TCP acknowledgement that a later one had made useless"),
    DROP_NO_PEER(Kind.DROP, "A tunnel had no peer to send it to"),
    DROP_HOLD_FULL(Kind.DROP, "The queue of frames waiting for a repair was full"),
    DROP_RECOVERY_LIMIT(Kind.DROP, "A reject went unanswered to keep repairs within their budget");

    /** Totals and drops only grow; a gauge goes both ways. */
    public enum Kind {
        TOTAL,
        GAUGE,
        DROP
    }

    private final Kind kind;
    private final String description;

    Counter(Kind kind, String description) {
        this.kind = kind;
        this.description = description;
    }

    public Kind kind() {
        return kind;
    }

    public String description() {
        return description;
    }
}
