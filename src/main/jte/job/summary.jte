@import dev.islet.portal.ReadableText
@param dev.islet.report.ArtifactDiff diff
${ReadableText.count(diff.files().size(), "file", "files")} and ${ReadableText.count(diff.dependencies().size(), "dependency", "dependencies")} differ (${ReadableText.growth(0L, diff.sizeChange())}).
