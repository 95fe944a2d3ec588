-- The questions that the survey asks. Each gives one client's answer as a list of strings, so that the answers
-- of two servers are equal where a user would take them for the same.

local PATIENCE_MS = 120000

local function ask(client, method, params)
  if not client:supports_method(method, 0) then
    return nil
  end
  local response = client:request_sync(method, params, PATIENCE_MS, vim.api.nvim_get_current_buf())
  assert(response, client.name .. ' did not answer ' .. method)
  return response.result
end

local function at_cursor(client, more)
  return vim.tbl_extend('error', vim.lsp.util.make_position_params(0, client.offset_encoding), more or {})
end

local function in_buffer()
  return { textDocument = vim.lsp.util.make_text_document_params(0) }
end

local function file_of(uri)
  local path = vim.uri_to_fname(uri)
  return path:match('.*/(node_modules/.*)') or vim.fn.fnamemodify(path, ':.')
end

local function line_of(item)
  return 'line ' .. item.range.start.line + 1
end

--- The column is left out: one server points at the dot of `.card`, and another at its first letter.
local function places(locations)
  return vim.tbl_map(function(location)
    local range = location.targetSelectionRange or location.range
    return file_of(location.targetUri or location.uri) .. ':' .. range.start.line + 1
  end, vim.islist(locations) and locations or { locations })
end

local function yes_if(condition)
  return condition and { 'yes' } or {}
end

local function without_sign(name)
  return (name:gsub('^[$@%%.#]', ''))
end

local about_name = {}

--- What Neovim lists, after the shipped configuration has left out a neighbour's needless places.
function about_name.jump(client)
  return places(ask(client, 'textDocument/definition', at_cursor(client)))
end

--- What the server itself says, and so what other editors list.
function about_name.definition(client)
  local filtered = client.request
  client.request = getmetatable(client).request
  local answer = about_name.jump(client)
  client.request = filtered
  return answer
end

function about_name.references(client)
  return places(ask(client, 'textDocument/references', at_cursor(client, { context = { includeDeclaration = true } })))
end

function about_name.hover(client)
  local hover = ask(client, 'textDocument/hover', at_cursor(client))
  return yes_if(hover and table.concat(vim.lsp.util.convert_input_to_markdown_lines(hover.contents)) ~= '')
end

function about_name.signature(client)
  local help = ask(client, 'textDocument/signatureHelp', at_cursor(client))
  return yes_if(help and #help.signatures > 0)
end

--- Whether Neovim would let this client rename.
function about_name.rename(client)
  if vim.startswith(client.name, 'weft_') then
    return yes_if(ask(client, 'textDocument/prepareRename', at_cursor(client)))
  end
  return yes_if(client:supports_method('textDocument/rename', 0))
end

local about_file = {}

function about_file.links(client)
  return vim.tbl_map(line_of, ask(client, 'textDocument/documentLink', in_buffer()) or {})
end

function about_file.colors(client)
  return vim.tbl_map(line_of, ask(client, 'textDocument/documentColor', in_buffer()) or {})
end

function about_file.symbols(client)
  local symbols = vim.iter(ask(client, 'workspace/symbol', { query = '' }) or {})
  symbols:filter(function(symbol)
    return file_of(symbol.location.uri) == vim.fn.expand('%:.')
  end)
  return symbols:map(function(symbol)
    return without_sign(symbol.name)
  end):totable()
end

function about_file.problems(client)
  local lines = {}
  for _, is_pulled in ipairs({ true, false }) do
    local namespace = vim.lsp.diagnostic.get_namespace(client.id, is_pulled)
    for _, problem in ipairs(vim.diagnostic.get(0, { namespace = namespace })) do
      table.insert(lines, 'line ' .. problem.lnum + 1)
    end
  end
  return lines
end

--- The labels that fit what was typed, as the editor narrows them.
local function completion(client, typed)
  local list = ask(client, 'textDocument/completion', at_cursor(client, { context = { triggerKind = 1 } })) or {}
  local labels = vim.iter(list.items or list):map(function(item)
    -- Svelte's server shows a script's extension, and does not insert it.
    return (without_sign(item.label):gsub('%.ts$', ''))
  end)
  return labels:filter(function(label)
    return vim.startswith((label:gsub('^%-%-', '')), typed)
  end):totable()
end

return { about_name = about_name, about_file = about_file, completion = completion }
