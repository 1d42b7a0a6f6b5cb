package org.refrain.analyzer.capture;

import java.io.IOException;
import org.refrain.common.Failure;

/** What is wrong with a file, worded to follow its name. */
final class BadCapture extends IOException {
    private final String cure;

    BadCapture(String predicate, String cure) {
        super(predicate);
        this.cure = cure;
    }

    static BadCapture damaged(long position, String what) {
        return new BadCapture(
                "is damaged near byte " + position + ": " + what,
                "copy it again in binary mode, or keep its sound part with 'editcap FILE sound.pcapng'");
    }

    Failure about(String name) {
        return new Failure(name + " " + getMessage(), cure);
    }
}
