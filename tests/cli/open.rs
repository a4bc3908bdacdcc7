//! Whom `ddn open` answers. The page itself is tested in a browser, in `python/tests/test_open.py`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use super::Desk;

pub(super) struct Opened {
    child: Child,
    host: String,
    query: String,
}

impl Opened {
    pub(super) fn new(desk: &Desk, arguments: &str) -> Self {
        let mut command =
            desk.command(env!("CARGO_BIN_EXE_ddn"), &format!("open --no-browser {arguments}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut address = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let (host, query) =
            address.trim().strip_prefix("http://").unwrap().split_once('/').unwrap();
        Self { child, host: host.to_owned(), query: query.to_owned() }
    }

    /// The status, and all of the response.
    fn send(&self, start: &str, headers: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let length = body.len();
        write!(
            stream,
            "{start} HTTP/1.1\r\n{headers}Connection: close\r\nContent-Length: {length}\r\n\r\n"
        )
        .unwrap();
        stream.write_all(body.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response)
    }

    pub(super) fn ask(&self, body: &str) -> (u16, String) {
        let headers = format!("Host: {0}\r\nOrigin: http://{0}\r\n", self.host);
        self.send(&format!("POST /ask{}", self.query), &headers, body)
    }
}

impl Drop for Opened {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn only_its_own_page_with_the_token_is_answered() {
    let desk = Desk::new();
    let opened = Opened::new(&desk, "room.toml");
    let (Opened { host, query, .. }, look) = (&opened, "\"look\"");
    assert!(host.starts_with("127.0.0.1:") && *query != Opened::new(&desk, "room.toml").query);
    let own = format!("Host: {host}\r\n");
    let (status, page) = opened.send(&format!("GET /{query}"), &own, "");
    assert!(status == 200 && page.contains("default-src 'none'") && !page.contains("://"));
    assert_eq!(opened.ask(look).0, 200);

    let (post, from_page) =
        (format!("POST /ask{query}"), format!("{own}Origin: http://{host}\r\n"));
    let other_name = host.replace("127.0.0.1", "other.test");
    for (start, headers) in [
        ("GET /", own.clone()),
        ("POST /ask", from_page.clone()),
        ("POST /ask?token=", from_page.clone()),
        (&format!("POST /ask?token={}", "0".repeat(32)), from_page),
        (&post, own.clone()),
        (&post, format!("{own}Origin: http://other.test\r\n")),
        (&post, format!("{own}Origin: null\r\n")),
        (&post, format!("Host: {other_name}\r\nOrigin: http://{other_name}\r\n")),
    ] {
        assert_eq!(opened.send(start, &headers, look).0, 403, "{start} {headers}");
    }
    assert_eq!(opened.send(&format!("GET /points.csv{query}"), &own, "").0, 404);
    assert_eq!(opened.ask(&format!("{look}{}", " ".repeat(1 << 20))).0, 413);
}

#[test]
fn a_bad_request_is_refused_and_changes_nothing() {
    let desk = Desk::new();
    let opened = Opened::new(&desk, "room.toml");
    let edit = |edit: &str| format!(r#"{{"edit": {{"revision": 0, "edit": {edit}}}}}"#);
    for (request, status) in [
        ("{".to_owned(), 400),
        (r#"{"save": {"path": "other.toml"}}"#.to_owned(), 400),
        (r#"{"show": {"regime": "../room"}}"#.to_owned(), 409),
        (edit(r#"{"slide": {"key": "preset", "value": 1}}"#), 409),
        (edit(r#"{"delete": {"thing": 99}}"#), 409),
        (edit(r#"{"add": {"kind": "exit", "points": []}}"#), 409),
        (edit(r#"{"add": {"kind": "wall", "points": [[0, 0], [1e308, -1e308]]}}"#), 409),
        (r#"{"explore": {"points": [[1, 1], [1, 1], [4, 5.5], [1e308, 0]]}}"#.to_owned(), 200),
        (r#"{"explore": {"points": []}}"#.to_owned(), 200),
        (r#"{"snap": {"at": [1e308, 0], "reach": -1}}"#.to_owned(), 200),
    ] {
        assert_eq!(opened.ask(&request).0, status, "{request}");
    }
    assert!(opened.ask("\"look\"").1.contains("\"isSaved\":true"));
}

#[test]
fn a_plan_becomes_a_scenario_only_when_it_is_saved() {
    let desk = Desk::new();
    let opened = Opened::new(&desk, "plan.wkt");
    assert!(!desk.path("plan.toml").exists());
    desk.write("plan.toml", "# somebody else's");
    assert_eq!((opened.ask("\"save\"").0, &desk.read("plan.toml")[..]), (409, "# somebody else's"));
    desk.assert_refused("open plan.wkt", &["plan.toml", "exists already"]);
    std::fs::remove_file(desk.path("plan.toml")).unwrap();
    assert_eq!(opened.ask("\"save\"").0, 200);
    desk.ddn("run plan.toml -o out");

    let port = opened.host.split(':').nth(1).unwrap();
    desk.assert_refused(&format!("open room.toml --port {port}"), &["cannot listen"]);
    desk.assert_refused("open absent.dxf", &["absent.dxf", "cannot read"]);
    desk.assert_refused("open room.toml --walls A", &["is a scenario"]);
    desk.write("cut.toml", "domain = [").assert_refused("open cut.toml", &["cut.toml:1"]);
}

#[test]
fn a_wall_of_a_scenario_is_part_of_its_floor() {
    let desk = Desk::new();
    let wall = "[[wall]]\ngeometry = 'LINESTRING(7 0, 7 9)'\n";
    desk.write("walled.toml", desk.read("room.toml") + wall);
    desk.write("walled.wkt", desk.read("plan.wkt") + "LINESTRING(7 0, 7 9)");
    assert_eq!(
        desk.ddn("network walled.toml points.csv"),
        desk.ddn("network walled.wkt points.csv")
    );
    desk.ddn("run walled.toml -o first");
    desk.ddn("run room.toml -o second --set domain=walled.wkt");
    desk.ddn("run first/scenario.toml -o third");
    for other in ["second", "third"] {
        desk.assert_same(["first", other], &["trajectory.txt"]);
    }
    desk.assert_refused(
        "check walled.toml --set wall.geometry=plan.wkt",
        &["wall.0.geometry", "lines"],
    );
}
