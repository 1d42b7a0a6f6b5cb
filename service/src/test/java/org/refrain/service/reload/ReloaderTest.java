package org.refrain.service.reload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.refrain.appliance.service.Journal;
import org.refrain.appliance.service.LogLevel;
import org.refrain.common.Failure;

class ReloaderTest {
    private final List<Integer> rates = new ArrayList<>();
    private Supplier<Reading<Integer>> file = () -> reading("link.conf", 1, "eth1");

    private static Reading<Integer> reading(String file, int rate, String port) {
        Map<String, Setting> settings = Map.of("rate", setting("" + rate), "port", setting(port));
        return new Reading<>(new Configuration(file, settings), LogLevel.INFO, rate);
    }

    private static Setting setting(String text) {
        return new Setting(text, text, Setting.Source.FILE);
    }

    private Reloader<Integer> start() {
        Reloader<Integer> reloader = new Reloader<>(file.get(), () -> file.get(), Journal.onStandardError());
        reloader.onChange("rate", rates::add);
        return reloader;
    }

    @Test
    void changeIsAppliedOnceAndARestartIsAskedForUntilTheEditIsUndone() {
        Reloader<Integer> reloader = start();
        file = () -> reading("link.conf", 2, "eth2");

        assertThat(reloader.reload().applied()).containsExactly("rate is now '2'");
        assertThat(reloader.reload().needRestart())
                .containsExactly("port is now 'eth2', but the daemon runs with 'eth1'");
        file = () -> reading("link.conf", 2, "eth1");
        assertThat(reloader.reload().needRestart()).isEmpty();
        assertThat(rates).containsExactly(2);
    }

    @Test
    void changeThatFailedIsTriedAgain() {
        Reloader<Integer> reloader = start();
        file = () -> reading("link.conf", 2, "eth1");
        reloader.onChange("rate", rate -> {
            throw new Failure("busy", "wait");
        });
        assertThat(reloader.reload().mistakes()).containsExactly("busy; wait");

        reloader.onChange("rate", rates::add);
        reloader.reload();

        assertThat(rates).containsExactly(2);
    }

    @Test
    void daemonWithoutAFileSaysSo() {
        file = () -> reading(null, 1, "eth1");

        assertThat(start().reload().mistakes()).singleElement().asString().contains("--config FILE");
    }
}
