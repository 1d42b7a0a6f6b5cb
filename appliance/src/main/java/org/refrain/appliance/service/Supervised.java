package org.refrain.appliance.service;

import org.refrain.appliance.status.Status;
import org.refrain.common.Failure;

/** What a {@link Service} asks of the daemon that it speaks for. Calls come from any thread, and may throw {@link Failure}. */
public interface Supervised {
    Status status();

    /** Empties the dictionaries. */
    void reset();
}
