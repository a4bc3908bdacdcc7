//! Serving the page to this machine's user, and to nobody else.

use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use oxhttp::model::{Body, Method, Response, StatusCode};
use serde_json::Value;

use super::session::Request;
use crate::io::Error;
use crate::render::page;

const PAGE: &str = include_str!("page/page.html");
const SCRIPTS: [&str; 6] = [
    include_str!("page/link.js"),
    include_str!("page/runner.js"),
    include_str!("page/editor.js"),
    include_str!("page/explorer.js"),
    include_str!("page/panels.js"),
    include_str!("page/main.js"),
];
const MOST_REQUEST_BYTES: u64 = 1 << 20;
const MOST_CONNECTIONS: usize = 64;
const IDLE_CONNECTION: Duration = Duration::from_secs(300);

type HttpRequest = oxhttp::model::Request<Body>;
/// A status, and why.
type Refusal = (StatusCode, String);
/// A request, and where its answer goes.
type Errand = (Request, Sender<Result<Value, Error>>);

pub(crate) struct Server {
    address: String,
    errands: Receiver<Errand>,
}

impl Server {
    pub(crate) fn start(port: Option<u16>) -> Result<Self, Error> {
        let refused = |error| Error::new(format!("cannot listen: {error}; choose another --port"));
        // The server does not tell which port it got, so a free one is found first.
        let free = || Ok(TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port());
        let port = port.map_or_else(free, Ok).map_err(refused)?;
        let (token, (sender, errands)) = (secret()?, mpsc::channel());
        let address = format!("http://127.0.0.1:{port}/?token={token}");
        let gate = Gate { port, token, nonce: secret()?, sender };
        oxhttp::Server::new(move |request| gate.respond(request))
            .bind((Ipv4Addr::LOCALHOST, port))
            .with_global_timeout(IDLE_CONNECTION)
            .with_max_concurrent_connections(MOST_CONNECTIONS)
            .spawn()
            .map_err(refused)?;
        Ok(Self { address, errands })
    }

    pub(crate) fn address(&self) -> &str {
        &self.address
    }

    /// Answers the next request, if one comes within `patience`.
    pub(crate) fn serve(
        &self,
        patience: Duration,
        answer: impl FnOnce(Request) -> Result<Value, Error>,
    ) {
        if let Ok((request, asker)) = self.errands.recv_timeout(patience) {
            let _ = asker.send(answer(request));
        }
    }
}

fn secret() -> Result<String, Error> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes)
        .map_err(|error| Error::new(format!("has no random numbers: {error}")))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

struct Gate {
    port: u16,
    token: String,
    /// Only a script that has it may run.
    nonce: String,
    sender: Sender<Errand>,
}

impl Gate {
    fn respond(&self, request: &mut HttpRequest) -> Response<Body> {
        let (status, kind, text) = match self.admit(request).and_then(|()| self.route(request)) {
            Ok((kind, text)) => (StatusCode::OK, kind, text),
            Err((status, why)) => (status, "text/plain", why),
        };
        let policy = format!(
            "default-src 'none'; script-src 'nonce-{}'; style-src 'unsafe-inline'; img-src data:; \
             connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
            self.nonce
        );
        let response = Response::builder()
            .status(status)
            .header("content-type", format!("{kind}; charset=utf-8"))
            .header("content-security-policy", policy)
            .header("x-content-type-options", "nosniff")
            .header("referrer-policy", "same-origin")
            .header("cache-control", "no-store");
        response.body(text.into()).unwrap_or_default()
    }

    /// Another site can make a browser send requests here, even under a name of its own that it
    /// points at this machine. Those have another Origin or Host, and lack the token.
    fn admit(&self, request: &HttpRequest) -> Result<(), Refusal> {
        let forbidden = |why: &str| Err((StatusCode::FORBIDDEN, why.to_owned()));
        let header = |name| request.headers().get(name).map(|value| value.as_bytes());
        let hosts = ["127.0.0.1", "localhost"].map(|name| format!("{name}:{}", self.port));
        let Some(host) = hosts.iter().find(|host| header("host") == Some(host.as_bytes())) else {
            return forbidden("The Host is not this machine.");
        };
        let origin = header("origin");
        let may_lack_origin = origin.is_none() && request.method() == Method::GET;
        if !may_lack_origin && origin != Some(format!("http://{host}").as_bytes()) {
            return forbidden("The Origin is not this page.");
        }
        let given = request.uri().query().and_then(|query| query.strip_prefix("token="));
        // All bytes are compared, so that the time tells nothing.
        let differences =
            |given: &str| given.bytes().zip(self.token.bytes()).fold(0, |all, (a, b)| all | a ^ b);
        if !given.is_some_and(|given| given.len() == self.token.len() && differences(given) == 0) {
            return forbidden(
                "The token is missing or old. Use the address that ddn open printed.",
            );
        }
        Ok(())
    }

    /// The kind of the content, and the content.
    fn route(&self, request: &mut HttpRequest) -> Result<(&'static str, String), Refusal> {
        match (request.method().as_str(), request.uri().path()) {
            ("GET", "/") => Ok(("text/html", page::assemble(PAGE, "", &SCRIPTS, &self.nonce))),
            ("POST", "/ask") => Ok(("application/json", self.ask(request.body_mut())?.to_string())),
            _ => Err((StatusCode::NOT_FOUND, "There is only the page.".to_owned())),
        }
    }

    fn ask(&self, body: &mut Body) -> Result<Value, Refusal> {
        let bad = |error: &dyn std::fmt::Display| (StatusCode::BAD_REQUEST, error.to_string());
        let mut bytes = Vec::new();
        body.take(MOST_REQUEST_BYTES + 1).read_to_end(&mut bytes).map_err(|error| bad(&error))?;
        if bytes.len() as u64 > MOST_REQUEST_BYTES {
            return Err((StatusCode::PAYLOAD_TOO_LARGE, "The request is over 1 MiB.".to_owned()));
        }
        let request = serde_json::from_slice(&bytes).map_err(|error| bad(&error))?;
        let (asker, answers) = mpsc::channel();
        let answer = self.sender.send((request, asker)).ok().and_then(|()| answers.recv().ok());
        let answer =
            answer.ok_or((StatusCode::SERVICE_UNAVAILABLE, "ddn has ended.".to_owned()))?;
        answer.map_err(|error| (StatusCode::CONFLICT, error.to_string()))
    }
}
