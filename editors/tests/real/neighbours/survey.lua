-- Starts some neighbours and two copies of weft-ls: `weft_ls` as it is shipped, and `weft_alone`, which is told of
-- no neighbour. Asks them all the same questions. The arguments are the JSON files of the plan and of the answers.

local here = vim.fs.dirname(arg[0])
local servers = dofile(here .. '/servers.lua')
local questions = dofile(here .. '/questions.lua')
local plan = vim.json.decode(table.concat(vim.fn.readfile(arg[1])))

local STARTUP_MS = 120000
local PROBLEMS_MS = 30000
--- How many letters of a name are typed for the second question about completion.
local STARTED = 2

local rows = {}

local function record(mark, question, ask)
  local answers = {}
  for _, client in ipairs(vim.lsp.get_clients({ bufnr = 0 })) do
    answers[client.name] = ask(client)
  end
  local file = vim.fn.expand('%:.')
  table.insert(rows, { file = file, mark = mark, question = question, answers = answers })
end

local function start_servers()
  local shared = { root_dir = vim.fn.getcwd() }
  for _, name in ipairs(plan.servers) do
    vim.lsp.config(name, vim.tbl_extend('error', servers[name], shared))
  end
  local shipped = vim.lsp.config.weft_ls
  vim.lsp.config('weft_alone', { cmd = shipped.cmd, capabilities = shipped.capabilities, root_dir = shared.root_dir })
  vim.lsp.enable({ 'weft_ls', 'weft_alone', unpack(plan.servers) })
end

local function open(file)
  vim.cmd.edit(file)
  local serving = vim.tbl_filter(function(name)
    return vim.list_contains(servers[name].filetypes, vim.bo.filetype)
  end, plan.servers)
  assert(#serving > 0, 'no neighbour serves ' .. file)
  local is_ready = vim.wait(STARTUP_MS, function()
    local clients = vim.lsp.get_clients({ bufnr = 0 })
    return #clients == #serving + 2 and vim.iter(clients):all(function(client)
      -- Some servers register their methods only once they have loaded the project.
      return client.weft_shares_requests and client:supports_method('textDocument/hover', 0)
    end)
  end, 50)
  assert(is_ready, 'not every server started for ' .. file)
end

--- Problems arrive when a server sees fit. So this waits until someone has reported each of weft-ls alone.
local function wait_for_problems()
  vim.wait(PROBLEMS_MS, function()
    local wanted, reported = {}, {}
    for _, client in ipairs(vim.lsp.get_clients({ bufnr = 0 })) do
      vim.list_extend(client.name == 'weft_alone' and wanted or reported, questions.about_file.problems(client))
    end
    return vim.iter(wanted):all(function(line)
      return vim.list_contains(reported, line)
    end)
  end, 100)
end

--- Asks with the name taken out but for its first letters, as if the user were typing it.
local function record_completion(mark, letters)
  local row, start = mark.line - 1, mark.column + letters
  local typed, rest = mark.text:sub(1, letters), mark.text:sub(letters + 1)
  vim.api.nvim_buf_set_text(0, row, start, row, start + #rest, {})
  vim.api.nvim_win_set_cursor(0, { mark.line, start })
  record(mark, letters == 0 and 'completion' or 'started completion', function(client)
    return questions.completion(client, typed)
  end)
  vim.api.nvim_buf_set_text(0, row, start, row, start, { rest })
end

local function survey(file)
  open(file.path)
  for _, mark in ipairs(file.marks) do
    vim.api.nvim_win_set_cursor(0, { mark.line, mark.column + 1 })
    for question, ask in vim.spairs(questions.about_name) do
      record(mark, question, ask)
    end
  end
  wait_for_problems()
  for question, ask in vim.spairs(questions.about_file) do
    record(nil, question, ask)
  end
  for _, mark in ipairs(file.marks) do
    record_completion(mark, 0)
    record_completion(mark, STARTED)
  end
end

vim.cmd('filetype on')
-- The cursor must be able to stand after the last letter of a line.
vim.o.virtualedit = 'onemore'
start_servers()
vim.tbl_map(survey, plan.files)
vim.fn.writefile({ vim.json.encode(rows) }, arg[2])
