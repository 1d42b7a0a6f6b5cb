package org.refrain.appliance.service;

import java.util.concurrent.Future;
import org.refrain.appliance.status.Status;
import org.refrain.common.Failure;

/** What a {@link Service} asks of the daemon that it speaks for. Calls come from any thread, and may throw {@link Failure}. */
public interface Supervised {
    Status status();

    /** Empties the dictionaries. */
    void reset();

    /** As {@link #reset}, and begins to write zeros over what was stored. */
    default Future<?> overwrite() {
        throw new Failure("this kind of daemon cannot overwrite what it has stored", "restart it instead");
    }
}
