package org.refrain.common.settings;

import org.refrain.common.frame.PacketFilter;

/**
 * Which payloads enter the dictionary, and under what name. The decompressor adopts it from the compressor.
 *
 * @param anyProtocol whether fragments, tunnels and unknown protocols have payloads too, beside plain TCP and UDP
 * @param admitAfter how many sightings a payload needs before it is stored
 * @param exclude frames that are never stored or compressed
 */
public record StorePolicy(boolean anyProtocol, int minPayload, Digest digest, int admitAfter, PacketFilter exclude) {
    public StorePolicy {
        Limits.require("--min-payload", minPayload, 16, 9000);
        Limits.require("--admit-after", admitAfter, 1, 15);
    }

    public static StorePolicy defaultFor(Scheme scheme) {
        boolean whole = scheme == Scheme.PACKET;
        return new StorePolicy(!whole, whole ? 500 : 32, Digest.MD5, 1, PacketFilter.NOTHING);
    }
}
