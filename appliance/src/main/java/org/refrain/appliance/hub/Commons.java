package org.refrain.appliance.hub;

import java.security.SecureRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import org.refrain.appliance.service.Journal;

/**
 * What all of a hub's spokes share. Each part is for any thread.
 *
 * @param wanRate each spoke's, as a node takes it
 * @param builder one thread that makes and closes nodes in order, since that would hold up a worker's other spokes
 */
record Commons(
        HubSettings settings,
        Budget budget,
        AtomicLong wanRate,
        ExecutorService builder,
        SecureRandom random,
        Journal journal) {}
