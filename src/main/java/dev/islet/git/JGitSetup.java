package dev.islet.git;

import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.storage.file.WindowCacheConfig;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.SystemReader;
import org.jspecify.annotations.Nullable;

/** JGit's process-wide settings: it reads nothing of the host's git configuration, and measures nothing. */
final class JGitSetup {
    private static final int MIB = 1 << 20;
    private static boolean done;

    private JGitSetup() {}

    static synchronized void apply() {
        if (done) {
            return;
        }
        done = true;
        SystemReader.setInstance(new Isolated(SystemReader.getInstance()));

        WindowCacheConfig cache = new WindowCacheConfig();
        cache.setPackedGitLimit(Math.min(256L * MIB, Runtime.getRuntime().maxMemory() / 8));
        cache.setPackedGitWindowSize(64 << 10);
        cache.setPackedGitOpenFiles(256);
        cache.setStreamFileThreshold(2 * MIB);
        cache.setExposeStatsViaJmx(false);
        cache.install();
    }

    private static final class Isolated extends SystemReader.Delegate {
        Isolated(SystemReader host) {
            super(host);
        }

        @Override
        public @Nullable String getenv(String variable) {
            return variable.startsWith("GIT_") ? null : super.getenv(variable);
        }

        @Override
        public FileBasedConfig openUserConfig(Config parent, FS fs) {
            return new Fixed(fs);
        }

        @Override
        public FileBasedConfig openSystemConfig(Config parent, FS fs) {
            return new Fixed(fs);
        }

        @Override
        public FileBasedConfig openJGitConfig(Config parent, FS fs) {
            return new Fixed(fs);
        }
    }

    /** All the configuration that JGit sees. Without a timestamp resolution, it would spend three seconds measuring one. */
    private static final class Fixed extends FileBasedConfig {
        Fixed(FS fs) {
            super(null, null, fs);
            // A mirror has no history to negotiate over, so the first request says all and asks for the pack.
            setInt("fetch", null, "maxhaves", 0);
        }

        @Override
        public @Nullable String getString(String section, @Nullable String subsection, String name) {
            return section.equals("filesystem") ? "10 milliseconds" : super.getString(section, subsection, name);
        }

        @Override
        public void load() {}

        @Override
        public void save() {}

        @Override
        public boolean isOutdated() {
            return false;
        }
    }
}
