package org.refrain.service.reload;

import com.google.gson.Gson;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.refrain.appliance.service.Journal;
import org.refrain.appliance.service.Service;
import org.refrain.common.Failure;

/**
 * Reads a daemon's config file again on request, and applies what can change while it runs.
 *
 * @param <S> the daemon's settings
 */
public final class Reloader<S> {
    static final String RELOAD = "reload";
    static final String CONFIGURATION = "configuration";
    static final int FORMAT = 1;

    /** What the daemon runs with, and the keys that a reload applies. */
    public record State(int format, Configuration configuration, Set<String> reloadable) {}

    private final Supplier<Reading<S>> reader;
    private final Journal journal;
    private final Map<String, Consumer<Reading<S>>> appliers = new HashMap<>();
    private Configuration running;

    /** The reader throws {@link Failure}, with a line for each mistake. */
    public Reloader(Reading<S> started, Supplier<Reading<S>> reader, Journal journal) {
        this.reader = reader;
        this.journal = journal;
        running = started.configuration();
        journal.setLevel(started.logLevel());
        appliers.put("log-level", reading -> journal.setLevel(reading.logLevel()));
    }

    /** Lets the option of this key change while the daemon runs. The applier is called from any thread. */
    public synchronized void onChange(String key, Consumer<S> applier) {
        appliers.put(key, reading -> applier.accept(reading.settings()));
    }

    /** Answers the control socket, and SIGHUP. Without a config file, that signal ends the daemon as any program. */
    public synchronized void serve(Service service) {
        service.answer(CONFIGURATION, () -> new Gson().toJson(state()));
        service.answer(RELOAD, () -> new Gson().toJson(reload()));
        if (running.file() != null) {
            try {
                Hangup.handleWith(this::reload);
            } catch (ReflectiveOperationException e) {
                journal.warn("this Java does not pass on SIGHUP; use 'refrain reload' instead");
            }
        }
    }

    synchronized State state() {
        return new State(FORMAT, running, Set.copyOf(appliers.keySet()));
    }

    synchronized Outcome reload() {
        Outcome outcome = new Outcome(FORMAT, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        try {
            if (running.file() == null) {
                throw new Failure("the daemon was started without a config file", "restart it with --config FILE");
            }
            apply(reader.get(), outcome);
        } catch (Failure failure) {
            String.valueOf(failure.getMessage()).lines().forEach(outcome.mistakes()::add);
        }
        outcome.tell(journal::reply);
        return outcome;
    }

    private void apply(Reading<S> reading, Outcome outcome) {
        for (Difference difference : running.differencesTo(reading.configuration())) {
            Consumer<Reading<S>> applier = appliers.get(difference.key());
            if (applier == null) {
                outcome.needRestart().add(difference.describe());
            } else {
                applier.accept(reading);
                running = running.with(difference.key(), difference.wanted());
                outcome.applied()
                        .add(difference.key() + " is now " + difference.wanted().shown());
            }
        }
    }
}
