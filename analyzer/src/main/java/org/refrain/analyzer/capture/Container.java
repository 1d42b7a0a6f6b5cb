package org.refrain.analyzer.capture;

import java.io.IOException;

/** A file format that holds packets. */
interface Container {
    /** Reads the next packet record; false at the end of the input. */
    boolean read(Packet packet) throws IOException;

    /** What the file says about itself as a whole; may be empty. */
    default String comment() {
        return "";
    }
}
