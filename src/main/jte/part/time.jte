@import java.time.Instant
@param Instant at
<time datetime="${at.toString()}" title="${at.toString()}">${dev.islet.portal.ReadableText.ago(at, Instant.now())}</time>
