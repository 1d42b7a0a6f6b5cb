package org.refrain.compressor;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.ModelPiece;
import org.refrain.common.wire.Status;

/** Gets each trained model to the far end, a piece at a time between frames, and uses it once all of it is there. */
final class Models {
    private static final int PAYLOADS_PER_PIECE = 4;

    private final Executor background;
    private final Counters counters;
    private ModelTrainer trainer;
    private Model current = Model.NONE;
    private int currentSlot;
    private @Nullable Model shipping;
    private int serial;
    private long unsent;
    private int payloads;
    /** Only a status that answers a probe sent after the last piece shows which pieces were lost. */
    private DeliveryRecord.@Nullable Mark shippedBy;

    Models(Executor background, Counters counters) {
        trainer = new ModelTrainer(background);
        this.background = background;
        this.counters = counters;
    }

    Model current() {
        return current;
    }

    /** 0 while there is no model. */
    int currentSlot() {
        return currentSlot;
    }

    void observe(byte[] literals, int length) {
        trainer.observe(literals, length, shipping == null ? current : shipping);
    }

    /** A new session's far end has no model, so the best one is sent again. */
    void startSession() {
        Model best = shipping == null ? current : shipping;
        current = Model.NONE;
        currentSlot = 0;
        if (best.pieceCount() > 0) {
            ship(best);
        }
    }

    /** Models and samples are snippets of payloads, so they go when the dictionary is emptied. */
    void forget() {
        trainer = new ModelTrainer(background);
        current = Model.NONE;
        currentSlot = 0;
        shipping = null;
    }

    /** Called after each payload. */
    void shipSome(CompressorSession session, long nowNs) {
        Model model = shipping;
        if (model == null) {
            Model trained = trainer.take();
            if (trained != null) {
                ship(trained);
            }
        } else if (unsent != 0 && ++payloads % PAYLOADS_PER_PIECE == 0) {
            session.send(model.piece(serial, Long.numberOfTrailingZeros(unsent)), nowNs);
            unsent &= unsent - 1;
            if (unsent == 0) {
                shippedBy = session.probe(nowNs);
            }
        }
    }

    void onStatus(Status status, DeliveryRecord.Mark answered) {
        Model model = shipping;
        if (model == null || shippedBy == null || answered.payloads() - shippedBy.payloads() < 0) {
            return;
        }
        shippedBy = null;
        unsent = ModelPiece.allOf(model.pieceCount()) & ~(status.modelSerial() == serial ? status.modelPieces() : 0);
        if (unsent == 0) {
            current = model;
            currentSlot = ModelPiece.slotOf(serial);
            shipping = null;
            counters.increment(Counter.MODELS);
        }
    }

    private void ship(Model model) {
        shipping = model;
        // 65,535 is a multiple of the number of slots, so consecutive models never share one.
        serial = serial % 0xFFFF + 1;
        unsent = ModelPiece.allOf(model.pieceCount());
        shippedBy = null;
    }
}
