package org.refrain.compressor;

import java.util.BitSet;
import java.util.Map;
import org.apache.commons.collections4.map.LRUMap;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Region;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Replacement;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.compressor.search.History;

/**
 * Which stored payloads the far end can be relied on to have. On a clean link that is all of them, as soon as they are
 * sent. Once a loss shows, it turns cautious: it withholds each payload until the far end confirms it.
 */
final class DeliveryRecord implements History {
    private static final int BLACKLIST_SIZE = 1024;
    private static final long CAUTION_NS = 60 * Moment.SECOND;
    /** The receipt of a frame that was counted but stored nothing. */
    private static final long NOTHING_STORED = Long.MAX_VALUE;

    /** The state of the sending side at one moment, to compare with the far end's when it has got that far. */
    record Mark(long position, int payloads) {}

    private final Dictionary dictionary;
    private final Replacement replacement;
    private final Counters counters;
    /** A name that overflows the list is still safe, because every hit is compared and every frame checked. */
    private final Map<Integer, Boolean> blacklist = new LRUMap<>(BLACKLIST_SIZE);
    /** A bit for the low 16 bits of each name ever listed, which spares nearly all payloads a lookup. */
    private final BitSet maybeBlacklisted = new BitSet(1 << 16);

    private final Moment lastLoss = new Moment();
    private final Doubts doubts = new Doubts();
    private Mark verified;
    /** No payload from before this position is in the far dictionary. */
    private long emptiedPosition;
    /** After a loss the far log is shorter, and keeps payloads that have left this one. */
    private boolean farMayLag = true;

    /** Until the log has come this far, the far end may hold payloads that this end never saw. */
    private long cautiousUntilPosition;

    private boolean onlyVerified;
    /** Under protocol 2 the link's acknowledgements tell what has arrived, and nothing is counted or confirmed. */
    private boolean linked;

    private long referableBefore = Long.MAX_VALUE;
    private int payloads;
    private int shortfall;
    private int meanLength;

    DeliveryRecord(Dictionary dictionary, Replacement replacement, Counters counters) {
        this.dictionary = dictionary;
        this.replacement = replacement;
        this.counters = counters;
        verified = mark();
    }

    Dictionary dictionary() {
        return dictionary;
    }

    void startSession() {
        linked = false;
        referableBefore = Long.MAX_VALUE;
        payloads = 0;
        shortfall = 0;
        lastLoss.forget();
        verified = mark();
    }

    /** Leaves the rest of the session to protocol 2. */
    void enterLink() {
        linked = true;
        onlyVerified = false;
        lastLoss.forget();
        cautiousUntilPosition = 0;
        verified = mark();
    }

    boolean isLinked() {
        return linked;
    }

    void setReferableBefore(long position) {
        referableBefore = position;
    }

    /** Empties the dictionary, as the far end is being told to. */
    void clear() {
        dictionary.clear();
        emptiedPosition = dictionary.head();
        farMayLag = false;
        cautiousUntilPosition = 0;
        blacklist.clear();
        maybeBlacklisted.clear();
    }

    /** Carries on with the dictionary. A far end that heard no goodbye has stored what passed in the meantime. */
    void keep(boolean farHeardGoodbye) {
        farMayLag = true;
        if (!farHeardGoodbye) {
            cautiousUntilPosition = dictionary.head() + dictionary.capacity();
        }
    }

    /** The oldest sixteenth is avoided, because that is where the two dictionaries disagree first. */
    boolean isReferable(long entry) {
        return !dictionary.isWithheld(entry)
                && dictionary.position(entry) < referableBefore
                && age(entry) < dictionary.capacity() / 16 * 15
                && !(onlyVerified ? isUnverified(entry) : isDoubted(entry));
    }

    /** While this is set, only payloads that are known to have arrived are referable. */
    void setOnlyVerified(boolean only) {
        onlyVerified = only && !isCautious();
    }

    /** Whether a payload that is about to be stored under this name could be confused with another at the far end. */
    boolean isDoubtful(int name, long present) {
        if (present != Dictionary.NONE) {
            return dictionary.isWithheld(present) || isDoubted(present);
        }
        long last = dictionary.lastPosition(name);
        return last >= emptiedPosition
                && (farMayLag || verified.position() - last < dictionary.capacity() + Dictionary.MAX_PAYLOAD_BYTES);
    }

    /** Young payloads are not renewed, or a popular one would fill the log with its copies. */
    boolean deservesRenewal(long entry) {
        return age(entry) > dictionary.capacity() / 4
                && (replacement == Replacement.LRU || dictionary.length(entry) >= meanLength >> 8);
    }

    /** Takes a newly stored payload, and returns whether it may be referred to without a confirmation. */
    boolean admit(long entry, boolean doubtful) {
        meanLength += dictionary.length(entry) - (meanLength >> 8);
        int name = dictionary.name(entry);
        boolean withheld = isCautious()
                || isBlacklisted(name)
                || (doubtful && !doubts.add(name, dictionary.position(entry), verified.position()));
        dictionary.setWithheld(entry, withheld);
        return !withheld;
    }

    /** Counts a payload on its way, and returns the receipt by which to take it back. */
    long onSent(long appendedEntry) {
        payloads++;
        counters.increment(Counter.PAYLOADS);
        return appendedEntry == Dictionary.NONE ? NOTHING_STORED : dictionary.position(appendedEntry);
    }

    void onRefused(long receipt) {
        payloads--;
        farMayLag = true;
        withhold(dictionary.entryAt(receipt));
    }

    /** Returns the entry that this makes referable, or NONE. */
    long confirm(int name) {
        long entry = dictionary.find(name);
        if (entry == Dictionary.NONE || !dictionary.isWithheld(entry) || isBlacklisted(name)) {
            return Dictionary.NONE;
        }
        dictionary.setWithheld(entry, false);
        doubts.remove(name, dictionary.position(entry));
        return entry;
    }

    void onCollision(int name) {
        counters.add(Counter.COLLISIONS, isBlacklisted(name) ? 0 : 1);
        blacklist(name);
    }

    void blacklist(int name) {
        blacklist.put(name, true);
        maybeBlacklisted.set(name & 0xFFFF);
        withhold(dictionary.find(name));
    }

    boolean isBlacklisted(int name) {
        return maybeBlacklisted.get(name & 0xFFFF) && blacklist.get(name) != null;
    }

    Mark mark() {
        return new Mark(dictionary.head(), payloads);
    }

    /** Takes the far end's count of payloads as of a mark, and returns whether any went missing since the last. */
    boolean verify(Mark mark, int arrived, long nowNs) {
        int missing = mark.payloads() - arrived;
        boolean lost = missing - shortfall > 0;
        shortfall = missing;
        if (lost) {
            return true;
        }
        verified = mark;
        if (lastLoss.isOlderThan(CAUTION_NS, nowNs)) {
            lastLoss.forget();
        }
        return false;
    }

    /** Turns cautious, or stays so for longer. What was sent since the last clean count is withheld too. */
    void onLoss(long nowNs) {
        if (linked) {
            return;
        }
        if (!isCautious()) {
            withholdBetween(verified.position(), dictionary.head());
        }
        lastLoss.mark(nowNs);
        farMayLag = true;
    }

    /** Withholds the payloads from one position up to another. */
    void withholdBetween(long from, long to) {
        farMayLag = true;
        for (long at = Math.max(from, dictionary.tail()); at < to; at = dictionary.nextPosition(at)) {
            withhold(dictionary.entryAt(at));
        }
    }

    boolean isCautious() {
        return lastLoss.hasHappened() || dictionary.head() < cautiousUntilPosition;
    }

    int unverifiedPayloads() {
        return Math.max(0, payloads - verified.payloads());
    }

    @Override
    public Region region() {
        return dictionary.region();
    }

    @Override
    public long find(int name) {
        long entry = dictionary.find(name);
        return entry != Dictionary.NONE && isReferable(entry) ? entry : NONE;
    }

    @Override
    public int length(long entry) {
        return dictionary.length(entry);
    }

    @Override
    public int successor(long entry) {
        return dictionary.successor(entry);
    }

    /** Takes an entry, or NONE. */
    void withhold(long entry) {
        if (entry != Dictionary.NONE) {
            dictionary.setWithheld(entry, true);
        }
    }

    private boolean isUnverified(long entry) {
        return dictionary.position(entry) >= verified.position();
    }

    private boolean isDoubted(long entry) {
        return isUnverified(entry) && doubts.contains(dictionary.name(entry), dictionary.position(entry));
    }

    private long age(long entry) {
        return dictionary.head() - dictionary.position(entry);
    }
}
