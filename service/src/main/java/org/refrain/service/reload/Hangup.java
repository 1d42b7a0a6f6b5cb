package org.refrain.service.reload;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** SIGHUP. The JDK keeps {@code sun.misc.Signal} for this, but javac's warning about its name cannot be turned off. */
final class Hangup {
    private static final int SIGHUP = 1;
    private static final long SIG_DFL = 0;

    private Hangup() {}

    /** Each signal runs the action on a thread of its own. Fails if Java was told to leave signals alone. */
    static void handleWith(Runnable action) throws ReflectiveOperationException {
        Class<?> signal = Class.forName("sun.misc.Signal");
        Class<?> handler = Class.forName("sun.misc.SignalHandler");
        MethodHandle run = MethodHandles.publicLookup()
                .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                .bindTo(action);
        Object[] arguments = {
            signal.getConstructor(String.class).newInstance("HUP"),
            MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(run, 0, signal))
        };
        Object earlier = signal.getMethod("handle", signal, handler).invoke(null, arguments);
        // Java leaves a signal alone that was ignored at the start, as under nohup.
        if (handler.getField("SIG_IGN").get(null).equals(earlier)) {
            NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
                    .getFunction("signal")
                    .invokeVoid(new Object[] {SIGHUP, SIG_DFL});
            signal.getMethod("handle", signal, handler).invoke(null, arguments);
        }
    }
}
