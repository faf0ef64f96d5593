@import dev.islet.access.Permission
@import dev.islet.portal.PageFrame
@import gg.jte.Content
@param PageFrame frame
@param String title
@param String section = ""
@param String address = null
@param Content content
<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <meta name="color-scheme" content="light dark">
  <title>${title} · Islet</title>
  <link rel="icon" href="${frame.asset("icon.svg")}" type="image/svg+xml">
  <link rel="stylesheet" href="${frame.asset("base.css")}">
  <link rel="stylesheet" href="${frame.asset("job.css")}">
  <script type="module" src="${frame.asset("portal.js")}"></script>
</head>
<body data-address="${address}">
  <a class="skip button" href="#main">Skip to content</a>
  <header class="top">
    <div class="column">
      <a class="brand" href="/"><img src="${frame.asset("icon.svg")}" alt="" width="24" height="24">Islet</a>
      @if(frame.caller() != null)
        <nav aria-label="Main">
          @template.part.navLink(href = "/", label = "Jobs", current = section)
          @template.part.navLink(href = "/artifacts", label = "Artifacts", current = section)
          @if(frame.mayEver(Permission.ADMIN))
            @template.part.navLink(href = "/hooks", label = "Hooks", current = section)
          @endif
          @template.part.navLink(href = "/api", label = "API", current = section)
        </nav>
        <div class="actions">
          @if(frame.shared())
            <span class="muted who" title="${frame.caller().name()}">${frame.caller().name()}</span>
            @template.part.post(frame = frame, action = "/sign-out", label = "Sign out")
          @endif
          @if(frame.mayEver(Permission.SUBMIT))
            <a class="button" href="/new">New job</a>
          @endif
        </div>
      @endif
    </div>
  </header>
  <main id="main" class="column">
    ${content}
  </main>
  <p id="announcer" class="unseen" role="status"></p>
</body>
</html>
