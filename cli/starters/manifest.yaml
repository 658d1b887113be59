- dependency: { name: libc, major: 1 }

# An app can open only its own files, and has no network, unless it asks. Whoever runs it is then asked to agree.
# - dependency: {name: ne_filesystem, major: 1}
# - dependency: {name: ne_socket, major: 1}

# What the registry shows of it.
# - pragma: {name: about, description: Says hello, license: MIT}
