package org.refrain.common;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Words a failed file operation for the user. */
public final class FileFailure {
    private FileFailure() {}

    public static Failure reading(Path file, IOException problem) {
        return new Failure("cannot read " + file + ": " + reason(problem), "check the path and its permissions");
    }

    public static Failure writing(Path file, IOException problem) {
        return new Failure(
                "cannot write " + file + ": " + reason(problem), "check the folder, its permissions and free space");
    }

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
        String reason = problem instanceof FileSystemException named ? named.getReason() : problem.getMessage();
        return reason == null ? problem.getClass().getSimpleName() : reason;
    }
}
