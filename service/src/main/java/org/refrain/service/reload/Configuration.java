package org.refrain.service.reload;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Every option of a daemon, by its key in a config file.
 *
 * @param file the absolute name of the config file, if there is one
 */
public record Configuration(@Nullable String file, Map<String, Setting> settings) {
    /** A key that only one side knows, as after an upgrade, is no difference. */
    public List<Difference> differencesTo(Configuration wanted) {
        List<Difference> differences = new ArrayList<>();
        settings.forEach((key, running) -> {
            Setting other = wanted.settings.get(key);
            if (other != null && !other.meaning().equals(running.meaning())) {
                differences.add(new Difference(key, running, other));
            }
        });
        return differences;
    }

    public Configuration with(String key, Setting setting) {
        Map<String, Setting> changed = new LinkedHashMap<>(settings);
        changed.put(key, setting);
        return new Configuration(file, changed);
    }
}
