package org.refrain.endhost.pack;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Chooses the references for a file. With Boolean weights, SyncCoding's cosine similarity of references A to a target T
 * comes down to {@code sqrt(|A ∩ T| / |T|)} over their words.
 *
 * <p>Files are ranked by that. From the best of them, the one that adds most to the joint similarity is taken each
 * time, so that near copies do not crowd out the rest, until the moving average of the gains has saturated.
 */
final class Selection {
    private static final int MAX_TARGET_WORDS = 1 << 18;
    private static final int SHORTLIST = 1000;
    private static final int AVERAGED_GAINS = 4;
    /** The paper suggests 0.01. Going on a little longer makes plain text 2% smaller. */
    private static final double SATURATED_GAIN = 0.002;
    /** Fewer new words than this do not pay for naming the reference. */
    private static final int FEWEST_NEW_WORDS = 5;

    private Selection() {}

    /** The most useful first. */
    static List<IndexEntry> choose(byte[] target, List<IndexEntry> index) {
        List<Candidate> candidates = rank(Vocabulary.of(target, MAX_TARGET_WORDS), index);
        List<IndexEntry> chosen = new ArrayList<>();
        List<Double> similarities = new ArrayList<>(List.of(0.0));
        double coveredShare = 0;
        long room = Content.MAX_PRIMER_BYTES;
        while (!candidates.isEmpty() && chosen.size() < PackHeader.MAX_REFERENCES && !isSaturated(similarities)) {
            Candidate best = Collections.max(candidates, Comparator.comparingDouble(Candidate::newShare));
            candidates.remove(best);
            if (best.entry().primerBytes() <= room) {
                room -= best.entry().primerBytes();
                chosen.add(best.entry());
                coveredShare = Math.min(1, coveredShare + best.newShare());
                similarities.add(Math.sqrt(coveredShare));
                candidates.forEach(other -> other.newWords().andNot(best.newWords()));
                candidates.removeIf(other -> !other.paysForItself());
            }
        }
        return chosen;
    }

    private static List<Candidate> rank(Vocabulary target, List<IndexEntry> index) {
        Comparator<Candidate> worstFirst = Comparator.comparingDouble(Candidate::newShare);
        PriorityQueue<Candidate> best = new PriorityQueue<>(worstFirst);
        for (IndexEntry entry : index) {
            Vocabulary words = entry.vocabulary();
            Candidate candidate = new Candidate(entry, target.sharedWith(words), target.comparableWith(words));
            if (candidate.paysForItself()) {
                best.add(candidate);
            }
            if (best.size() > SHORTLIST) {
                best.remove();
            }
        }
        return new ArrayList<>(best);
    }

    private static boolean isSaturated(List<Double> similarities) {
        int last = similarities.size() - 1;
        return last >= AVERAGED_GAINS
                && (similarities.get(last) - similarities.get(last - AVERAGED_GAINS)) / AVERAGED_GAINS < SATURATED_GAIN;
    }

    /** A file, and the words of the target that it has and no chosen reference has. */
    private record Candidate(IndexEntry entry, BitSet newWords, int comparableWords) {
        double newShare() {
            return (double) newWords.cardinality() / comparableWords;
        }

        boolean paysForItself() {
            return newWords.cardinality() >= FEWEST_NEW_WORDS;
        }
    }
}
