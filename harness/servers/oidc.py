"""oidc-provider-mock on loopback, with the check of PKCE that it lacks, and ways to make it misbehave."""

import base64
import hashlib
import json
import os
import re
import threading
import warnings
from unittest import mock
from urllib.parse import parse_qsl, urlsplit

import flask
import httpx
from joserfc import jws, jwt
from joserfc.jwk import RSAKey
from werkzeug.serving import make_server

with warnings.catch_warnings(record=True):  # It uses a part of Authlib that is deprecated.
    import oidc_provider_mock

CLIENT_ID = "warrantywatch"


class Provider:
    """Each ID token gets the `changed` claims, where None removes one, and is signed by `sign` if set."""

    def __init__(self):
        self.changed, self.sign, self.is_down = {}, None, False
        self._challenges = {}
        app = oidc_provider_mock.app(require_nonce=True)
        app.debug, app.wsgi_app = False, app.wsgi_app.app  # Without the interactive debugger.
        app.before_request(self._before)
        app.after_request(self._after)
        self._server = make_server("127.0.0.1", 0, app, threaded=True)
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        self.http = httpx.Client(base_url=self.url, trust_env=False)
        self._without_tls = mock.patch.dict(os.environ, AUTHLIB_INSECURE_TRANSPORT="1")

    def settings(self, *grants):
        return {
            "oidc_issuer": self.url,
            "oidc_client_id": CLIENT_ID,
            "oidc_client_secret": "the-client-secret",
            "oidc_groups": json.dumps(grants),
        }

    def enrol(self, name, *groups, **claims):
        claims = {"email": f"{name}@example.com", "groups": groups} | claims
        self.http.put(f"/users/{name}", json=claims).raise_for_status()

    def way_back(self, client, name, start="/sign-in/oidc"):
        """Begins at the service and signs in here. Gives the address to which the browser is sent back."""
        onward = client.get(start, follow_redirects=False).headers["location"]
        return self.http.post(onward, data={"sub": name}).headers["location"]

    def _before(self):
        if self.is_down:
            return "down for maintenance", 503
        if flask.request.path == "/oauth2/token":
            digest = hashlib.sha256(flask.request.form.get("code_verifier", "").encode()).digest()
            offered = ("S256", base64.urlsafe_b64encode(digest).decode().rstrip("="))
            if self._challenges.get(flask.request.form["code"]) != offered:
                return {"error": "invalid_grant"}, 400
        return None

    def _after(self, response):
        if response.mimetype == "text/html":  # Its pages link a style sheet on the internet.
            response.set_data(re.sub(rb"<link[^>]*>", b"", response.get_data()))
        if code := dict(parse_qsl(urlsplit(response.location or "").query)).get("code"):
            asked = flask.request.args
            self._challenges[code] = asked.get("code_challenge_method"), asked.get("code_challenge")
        if (self.changed or self.sign) and response.is_json and "id_token" in (tokens := response.json):
            token = jws.extract_compact(tokens["id_token"].encode())
            claims = json.loads(token.payload) | self.changed
            claims = {name: value for name, value in claims.items() if value is not None}
            key = RSAKey.import_key(flask.g.oidc_provider_mock_storage.jwk.as_dict(is_private=True))
            tokens["id_token"] = (self.sign or jwt.encode)(token.headers(), claims, key)
            response.set_data(json.dumps(tokens))
        return response

    def __enter__(self):
        self._without_tls.start()
        threading.Thread(target=self._server.serve_forever, args=(0.05,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.http.close()
        self._server.shutdown()
        self._without_tls.stop()
