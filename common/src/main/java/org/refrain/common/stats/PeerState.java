package org.refrain.common.stats;

/**
 * Whether one direction of the link saves anything, and if not, why. In every state but UP a box passes frames unchanged,
 * and a tunnel passes none.
 */
public enum PeerState {
    UP("the peer answers"),
    PASS_THROUGH("this role passes this direction unchanged; run 'refrain bridge' at both ends to save both ways"),
    SEARCHING("nothing heard from a peer; check that Refrain runs at the far end and that --wan is the port facing it"),
    CONNECTING("the handshake is under way"),
    SILENT("the peer stopped answering; check the far box and the link"),
    ONE_WAY("the peer is heard but does not hear this box; check the WAN path in the outgoing direction"),
    PORTS_SWAPPED("Refrain's frames arrive on the LAN port; --lan and --wan may be swapped"),
    LOOP("this box hears its own frames; remove the loop or the reflection (hairpin mode) on the WAN"),
    THIRD_BOX("more than one other box speaks on this WAN segment; give each pair its own VLAN or tunnel"),
    ROLE_MISMATCH(
            "the peer's role has no counterpart for this direction; pair a compressor with a decompressor, or two bridges"),
    DICTIONARY_MISMATCH("the dictionaries differ in size; set the same --dictionary at both ends"),
    ETHERTYPE_MISMATCH("the peer uses another EtherType; set the same --ethertype at both ends"),
    KEY_MISMATCH("the keys differ; give both ends the same --key-file"),
    VERSION_MISMATCH("the peer speaks a protocol version or uses a setting unknown here; upgrade the older end"),
    LISTENING("no peer has called; start it with --peer, and open this UDP port in every firewall on the way"),
    UNRESOLVED("the peer's name does not resolve; check --peer and this machine's DNS"),
    UNANSWERED(
            "the peer does not answer; check that it runs, that its UDP port is open in every firewall on the way, and that both ends have the same key"),
    KEY_IN_USE("another tunnel has reached the peer with this key; give each its own");

    private final String advice;

    PeerState(String advice) {
        this.advice = advice;
    }

    /** The cause and the cure, as one line. */
    public String advice() {
        return advice;
    }
}
