package org.refrain.bench.hub;

import java.time.Duration;
import org.refrain.lab.Lab;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "hub", description = "One hub: how its spokes bear each other and a crash, and what each one costs.")
public final class HubBench implements Runnable {
    @Option(names = "--real", description = "Real spokes on emulated links, at most 60; 0 for none.")
    private int real = 20;

    @Option(names = "--simulated", description = "Spokes in this process; 0 for none.")
    private int simulated = 200;

    @Option(names = "--seconds", description = "The length of one measurement.")
    private int seconds = 6;

    @Option(names = "--rounds", description = "Times that the real spokes bear each disturbance.")
    private int rounds = 3;

    @Override
    public void run() {
        if (real > 0) {
            try (Lab lab = new Lab()) {
                new RealFleet(lab, real, Duration.ofSeconds(seconds)).measure(rounds);
            }
        }
        if (simulated > 0) {
            try (Lab lab = new Lab()) {
                new SimulatedFleet(lab, simulated, Duration.ofSeconds(seconds)).measure();
            }
        }
    }
}
