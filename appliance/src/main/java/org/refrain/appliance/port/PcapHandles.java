package org.refrain.appliance.port;

import com.sun.jna.Pointer;
import java.lang.reflect.Field;
import org.pcap4j.core.PcapHandle;

/** The one place that reaches into pcap4j. Its own calls allocate for every frame, and it keeps the pcap_t private. */
final class PcapHandles {
    private PcapHandles() {}

    static long nativeAddress(PcapHandle handle) {
        try {
            Field field = PcapHandle.class.getDeclaredField("handle");
            field.setAccessible(true);
            return Pointer.nativeValue((Pointer) field.get(handle));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this version of pcap4j keeps its handle elsewhere", e);
        }
    }
}
