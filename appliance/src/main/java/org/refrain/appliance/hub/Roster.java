package org.refrain.appliance.hub;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.port.TapPort;
import org.refrain.common.Failure;
import org.refrain.link.secure.Keyring;

/** Keeps the hub's spokes as the folder of keys has them. For one thread, which does all that is slow in that. */
final class Roster {
    private final Commons commons;
    private final List<Worker> workers;
    private final Keyring<Spoke> keyring;
    private final KeyFolder folder;
    private final @Nullable BridgePorts bridge;
    private final Map<String, Spoke> spokes = new HashMap<>();
    private final Map<Worker, Integer> loads = new HashMap<>();
    private final AtomicBoolean networkChanged = new AtomicBoolean();
    private Set<Spoke> doubted = Set.of();
    private volatile List<String> warnings = List.of();

    Roster(Commons commons, List<Worker> workers, Keyring<Spoke> keyring) {
        this.commons = commons;
        this.workers = workers;
        this.keyring = keyring;
        HubSettings settings = commons.settings();
        folder = new KeyFolder(settings.keys(), settings.keyReader());
        bridge = settings.bridge() == null ? null : new BridgePorts(settings.bridge());
    }

    /** Admits no more spokes once {@code stopping} says so. */
    void update(BooleanSupplier stopping) {
        List<String> problems = new ArrayList<>();
        try {
            KeyFolder.Listing listing = folder.read();
            problems.addAll(listing.problems());
            revokeMissing(listing.invitations());
            listing.invitations().values().stream()
                    .takeWhile(invitation -> !stopping.getAsBoolean())
                    .forEach(invitation -> admitIfNew(invitation, problems));
        } catch (Failure unreadable) {
            problems.add(unreadable.getMessage() + "; until then the spokes stay as they are");
        }
        if (networkChanged.getAndSet(false)) {
            spokes.values().forEach(Spoke::onNetworkChange);
            if (bridge != null) {
                bridge.gather(spokes.values().stream().map(Spoke::device).toList());
            }
        }
        if (bridge != null) {
            problems.addAll(bridge.warnings());
        }
        Budget budget = commons.budget();
        if (spokes.size() > budget.seats()) {
            problems.add("there are " + spokes.size() + " keys, but " + budget.limit() + "; " + budget.cure());
        }
        warnings = problems;
    }

    /** For any thread. */
    List<String> warnings() {
        return warnings;
    }

    /** For any thread. */
    void onNetworkChange() {
        networkChanged.set(true);
    }

    /** The devices stay. */
    void dismissAll() {
        cutOff(List.copyOf(spokes.values()))
                .values()
                .forEach(port -> port.join().close());
    }

    /** A key must be missed twice running, since a file that is being saved or copied is gone for a moment. */
    private void revokeMissing(Map<String, Invitation> invited) {
        Set<Spoke> missing = spokes.values().stream()
                .filter(spoke -> !isSame(spoke.invitation, invited.get(spoke.invitation.name())))
                .collect(Collectors.toSet());
        List<Spoke> revoked = missing.stream().filter(doubted::contains).toList();
        doubted = missing;
        cutOff(revoked).forEach((name, port) -> {
            // A spoke that has only been given a new key keeps its device.
            if (!invited.containsKey(name)) {
                port.join().removeDevice();
            }
            port.join().close();
            commons.journal().info("spoke " + name + ": revoked");
        });
    }

    private static boolean isSame(Invitation held, @Nullable Invitation read) {
        return read != null && read.fingerprint().equals(held.fingerprint());
    }

    /** All are cut off before any device is removed, which takes the kernel a while. */
    private Map<String, CompletableFuture<TapPort>> cutOff(Collection<Spoke> leaving) {
        Map<String, CompletableFuture<TapPort>> ports = new LinkedHashMap<>();
        for (Spoke spoke : leaving) {
            keyring.remove(spoke.invitation.key());
            spokes.remove(spoke.invitation.name());
            loads.merge(spoke.worker, -1, Integer::sum);
            ports.put(spoke.invitation.name(), spoke.end());
        }
        return ports;
    }

    private void admitIfNew(Invitation invitation, List<String> problems) {
        if (spokes.containsKey(invitation.name()) || keyring.holderOf(invitation.key()) != null) {
            return;
        }
        Worker worker = Collections.min(workers, Comparator.comparing(each -> loads.getOrDefault(each, 0)));
        try {
            Spoke spoke = keyring.add(invitation.key(), slot -> new Spoke(invitation, slot, worker, commons));
            spokes.put(invitation.name(), spoke);
            loads.merge(worker, 1, Integer::sum);
            if (bridge != null) {
                bridge.gather(List.of(spoke.device()));
            }
            commons.journal().info("spoke " + invitation.name() + ": admitted, as " + spoke.device());
        } catch (Failure failure) {
            problems.add(invitation.name() + Invitation.SUFFIX + " admits no spoke: " + failure.getMessage());
        }
    }
}
