@import dev.islet.portal.ReadableText
@param dev.islet.job.Job job
<span title="${job.request().repoUrl().toString()}">${ReadableText.repository(job.request().repoUrl())}</span> · ${ReadableText.ref(job)}
