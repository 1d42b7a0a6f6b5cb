package org.refrain.service.reload;

import java.util.List;
import java.util.function.BiConsumer;
import org.refrain.appliance.service.LogLevel;

/** What a reload did, with a line for each option or mistake. */
public record Outcome(int format, List<String> applied, List<String> needRestart, List<String> mistakes) {
    public void tell(BiConsumer<LogLevel, String> lines) {
        applied.forEach(change -> lines.accept(LogLevel.INFO, "applied: " + change));
        needRestart.forEach(difference -> lines.accept(LogLevel.WARNING, "needs a restart: " + difference));
        mistakes.forEach(mistake -> lines.accept(LogLevel.WARNING, "not reloaded: " + mistake));
        if (applied.isEmpty() && needRestart.isEmpty() && mistakes.isEmpty()) {
            lines.accept(LogLevel.INFO, "the config file changes nothing");
        }
    }
}
