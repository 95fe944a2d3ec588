use serde_json::json;

use crate::support::client::Client;
use crate::support::project::Project;

#[test]
fn an_unknown_request_is_answered() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project.root);
    for method in ["$/unknown", "unknown"] {
        assert_eq!(client.request(method, json!({})).unwrap_err()["code"], -32601);
    }
}
