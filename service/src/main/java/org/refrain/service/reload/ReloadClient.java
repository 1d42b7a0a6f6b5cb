package org.refrain.service.reload;

import com.google.gson.Gson;
import java.util.Optional;
import org.refrain.appliance.service.ControlClient;
import org.refrain.common.Failure;

/** Talks to the {@link Reloader} of a running daemon. */
public record ReloadClient(ControlClient daemon) {
    public Outcome reload() {
        return new Gson().fromJson(daemon.ask(Reloader.RELOAD), Outcome.class);
    }

    /** Empty if the daemon does not answer, or is of a version that cannot tell. */
    public Optional<Reloader.State> state() {
        try {
            return Optional.of(new Gson().fromJson(daemon.ask(Reloader.CONFIGURATION), Reloader.State.class))
                    .filter(state -> state.format() == Reloader.FORMAT);
        } catch (Failure silent) {
            return Optional.empty();
        }
    }
}
