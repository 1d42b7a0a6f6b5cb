package org.refrain.appliance;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Java says what went wrong with a file by the type of the exception; people need words. */
public final class FileErrors {
    private FileErrors() {}

    public static String reason(IOException problem) {
        if (problem instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (problem instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (problem instanceof FileAlreadyExistsException) {
            return "a file of that name exists";
        }
        String reason = problem instanceof FileSystemException failed ? failed.getReason() : problem.getMessage();
        return Objects.requireNonNullElse(reason, problem.toString());
    }
}
