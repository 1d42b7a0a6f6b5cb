package org.refrain.lab;

import java.util.function.Consumer;
import java.util.function.Predicate;

/** What happens to the frames that enter one direction of an emulated link. Runs on the link's thread. */
@FunctionalInterface
public interface Fault {
    Fault NONE = (frame, onward) -> onward.accept(frame);

    void apply(byte[] frame, Consumer<byte[]> onward);

    static Fault losing(Predicate<byte[]> victims) {
        return (frame, onward) -> {
            if (!victims.test(frame)) {
                onward.accept(frame);
            }
        };
    }

    /** Changes nothing, and shows each frame to the observer. */
    static Fault watching(Consumer<byte[]> observer) {
        return (frame, onward) -> {
            observer.accept(frame);
            onward.accept(frame);
        };
    }
}
